namespace DiracGrid;

/// <summary>The fields at one radius: V + S, V − S and the tensor field U. The rest mass is kept out, to keep their digits.</summary>
internal readonly record struct Fields(double Sum, double Difference, double Tensor)
{
    public double Strength => Math.Abs(Sum) + Math.Abs(Difference) + Math.Abs(Tensor);

    public double Largest => Math.Max(Math.Max(Math.Abs(Sum), Math.Abs(Difference)), Math.Abs(Tensor));

    public static Fields operator +(Fields x, Fields y) => new(x.Sum + y.Sum, x.Difference + y.Difference, x.Tensor + y.Tensor);

    public static Fields operator *(double factor, Fields x) => new(factor * x.Sum, factor * x.Difference, factor * x.Tensor);

    /// <summary>The larger size of each field.</summary>
    public static Fields Larger(Fields x, Fields y)
    {
        static double Of(double a, double b) => double.MaxNative(Math.Abs(a), Math.Abs(b));
        return new(Of(x.Sum, y.Sum), Of(x.Difference, y.Difference), Of(x.Tensor, y.Tensor));
    }
}
