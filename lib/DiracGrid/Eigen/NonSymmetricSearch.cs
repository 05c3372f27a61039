using System.Numerics;

namespace DiracGrid;

/// <summary>Eigenpairs of a non-symmetric band matrix A, found with the help of its symmetrised form S.</summary>
/// <remarks>
/// S has the geometric mean of each pair of opposite entries. If A is tridiagonal and no such pair has a negative
/// product, both have the same eigenvalues. Otherwise the argument principle tells how many more eigenvalues
/// A has to the left of x than S has, complex ones included, from the turning of det(A − z)/det(S − z) along the
/// line z = x + iy.
/// </remarks>
internal sealed class NonSymmetricSearch(BandMatrix matrix, double lower, double upper)
{
    /// <summary>Brackets are narrowed to this share of the window. Inverse iteration gives the other digits.</summary>
    private const double RelativeResolution = 1e-10;

    /// <summary>A few rounding errors.</summary>
    private const double Rounding = 1e-15;

    /// <summary>An eigenvalue this many resolutions above the real axis is complex, and no rounded double root.</summary>
    private const double ClearlyComplex = 100;

    private readonly BandMatrix _symmetric = Symmetrise(matrix);
    private readonly double _resolution = RelativeResolution * (upper - lower);

    public List<Eigenpair> Solve()
    {
        double[] guesses = [.. Eigensolver.Solve(_symmetric, lower, upper).Select(pair => pair.Value)];
        bool isKnown = HasSameEigenvalues();
        List<Bracket> brackets = isKnown ? [.. guesses.Select(BracketAround)] : Search(guesses);

        var iteration = new InverseIteration(matrix);
        var pairs = new List<Eigenpair>();
        foreach (var (index, bracket) in brackets.Index())
        {
            // Only the vectors of one repeated eigenvalue may be made orthogonal: those of different ones are not.
            bool IsRepeat(Eigenpair pair) => Math.Abs(pair.Value - bracket.Middle) <= bracket.Width;
            for (int copy = 0; copy < bracket.Count; copy++)
            {
                CallScope.ThrowIfStopped();
                Eigenpair pair = iteration.Attempt(bracket, pairs.FindAll(IsRepeat));

                // Far from symmetry, a vector can have a tiny residual for a value that is no eigenvalue.
                if (isKnown && !(pair.Solves(bracket) && Agrees(pair, guesses[index])))
                    pair = TwistedFactors.Solve(matrix, guesses[index]);
                pairs.Add(pair.Solves(bracket) ? pair : throw NoVector(bracket));
            }
        }

        return pairs;
    }

    /// <summary>Whether a pair has the eigenvalue, to some tens of rounding errors.</summary>
    private static bool Agrees(Eigenpair pair, double value) =>
        Math.Abs(pair.Value - value) <= 10 * Rounding * pair.ResidualScale;

    private static ConvergenceException NoVector(Bracket bracket) =>
        new(
            Invariant($"No eigenvector was found for the eigenvalue between {bracket.Lower} and {bracket.Upper}. ")
                + "The matrix is not symmetric, and that eigenvalue is defective or too sensitive to rounding."
        );

    /// <summary>S[i, j] = ±√(A[i, j] A[j, i]), or 0 where that product is negative.</summary>
    private static BandMatrix Symmetrise(BandMatrix a)
    {
        double Entry(int i, int j)
        {
            if (i == j)
                return a[i, i];
            double product = Math.Max(0, a[i, j] * a[j, i]);
            return Math.CopySign(Math.Sqrt(product), a[i, j] + a[j, i]);
        }

        return BandMatrix.Create(a.Size, a.HalfBandwidth, Entry);
    }

    private bool HasSameEigenvalues()
    {
        if (!matrix.IsZeroBeyond(1))
            return false;
        for (int i = 1; i < matrix.Size; i++)
        {
            RowLoop.ThrowIfStopped(i);

            // A product that should be zero may round to either sign.
            double below = matrix[i, i - 1];
            double above = matrix[i - 1, i];
            if (below * above < -Rounding * Math.Pow(below - above, 2))
                return false;
        }

        return true;
    }

    private Bracket BracketAround(double value) => new(value - _resolution, value + _resolution, 1, Separation: 0);

    private List<Bracket> Search(double[] guesses)
    {
        int leftOfLower = CountLeftOf(lower).Count;
        int leftOfUpper = CountLeftOf(upper).Count;

        // Usually the determinant changes sign once near each guess, which accounts for the whole count.
        List<double> ends = [lower];
        for (int i = 1; i < guesses.Length; i++)
            ends.Add((guesses[i - 1] + guesses[i]) / 2);
        ends.Add(upper);

        List<bool> isPositive = ends.ConvertAll(IsDeterminantPositive);
        var signChanges = new List<int>();
        for (int i = 1; i < ends.Count; i++)
        {
            if (isPositive[i - 1] != isPositive[i])
                signChanges.Add(i);
        }

        if (signChanges.Count == leftOfUpper - leftOfLower)
            return signChanges.ConvertAll(i => BisectSign(ends[i - 1], ends[i]));
        return BisectCount(lower, leftOfLower, upper, leftOfUpper);
    }

    /// <summary>Bisection on the count, until an interval holds one eigenvalue or cannot be narrowed.</summary>
    private List<Bracket> BisectCount(double from, int leftOfFrom, double to, int leftOfTo)
    {
        // A little under ½, to miss eigenvalues at round numbers.
        const double NearlyHalf = 0.4917;

        int count = leftOfTo - leftOfFrom;
        if (count <= 0)
            return [];

        // Complex eigenvalues come in pairs with one real part, so a single one is real.
        if (count == 1)
            return [BisectSign(from, to)];

        double middle = from + NearlyHalf * (to - from);
        var (leftOfMiddle, height) = CountLeftOf(middle);
        if (to - from > _resolution)
        {
            List<Bracket> brackets = BisectCount(from, leftOfFrom, middle, leftOfMiddle);
            brackets.AddRange(BisectCount(middle, leftOfMiddle, to, leftOfTo));
            return brackets;
        }

        if (height > ClearlyComplex * _resolution)
            throw new ComplexEigenvalueException(new Complex(middle, height));
        return [new Bracket(from, to, count, Separation: 0)];
    }

    /// <summary>Bisection on the sign of det(A − x), for an interval that holds one eigenvalue.</summary>
    private Bracket BisectSign(double from, double to)
    {
        bool startsPositive = IsDeterminantPositive(from);
        while (to - from > _resolution + Rounding * Math.Abs(to))
        {
            double middle = (from + to) / 2;
            if (IsDeterminantPositive(middle) == startsPositive)
                from = middle;
            else
                to = middle;
        }

        return new Bracket(from, to, 1, Separation: 0);
    }

    private bool IsDeterminantPositive(double x)
    {
        CallScope.ThrowIfStopped();
        return Math.Cos(BandDeterminant.Logarithm(matrix, x).Imaginary) > 0;
    }

    /// <summary>The argument principle: N_A(x) = N_S(x) − (the ratio's turning from x + i∞ down to x)/π.</summary>
    /// <returns>
    /// The number of eigenvalues with real part below x, and the y at which the path came closest to one.
    /// </returns>
    private (int Count, double Height) CountLeftOf(double x)
    {
        // So many norms above the spectrum, the ratio has hardly begun to turn.
        const double StartHeight = 30;

        // Below this share of the resolution, one last step goes to the real axis.
        const double LastHeight = 1e-3;

        // A step that turns by more radians than the first is halved, so that no whole turn slips by.
        // After one that turns by less than the second, a longer step is allowed.
        const double MaxTurn = 0.5;
        const double SlightTurn = 0.01;

        // A step is the share of y by which the path falls. It becomes short only beside an eigenvalue.
        const double LongStep = 0.8;
        const double UsualStep = 0.5;
        const double ShortStep = 0.01;
        const double MinStep = 1e-14;

        // Passing an eigenvalue takes a few hundred tries. More mean that rounding has blurred a repeated one.
        const int MaxTries = 5000;

        var known = new Dictionary<double, Complex>();
        Complex LogRatio(double height)
        {
            if (!known.TryGetValue(height, out Complex value))
                known[height] = value = LogOfDeterminantRatio(new Complex(x, height));
            return value;
        }

        double y = StartHeight * matrix.Norm + Math.Abs(x);
        double turned = LogRatio(y).Imaginary;
        double step = UsualStep;
        double shortestSoFar = ShortStep;
        double heightOfShortest = 0;
        for (int tries = 0; y > 0; tries++)
        {
            if (tries > MaxTries && step < ShortStep * ShortStep && y > ClearlyComplex * _resolution)
                throw new ComplexEigenvalueException(new Complex(x, y));

            double nextY = y > LastHeight * _resolution ? y * (1 - step) : 0;
            double turn = Change(LogRatio(y), LogRatio(nextY)).Imaginary;
            bool mayHalve = nextY > 0 && step > MinStep;
            bool isClearOfAxis = y > ClearlyComplex * _resolution;
            if (mayHalve && (Math.Abs(turn) > MaxTurn || (isClearOfAxis && IsBent(LogRatio, y, nextY))))
            {
                step /= 2;
                if (step < shortestSoFar)
                {
                    shortestSoFar = step;
                    heightOfShortest = y;
                }

                continue;
            }

            y = nextY;
            turned += turn;
            step = Math.Min(Math.Abs(turn) < SlightTurn ? LongStep : UsualStep, 2 * step);
        }

        int halfTurns = (int)Math.Round(turned / Math.PI);
        return (Eigensolver.CountBelow(_symmetric, x) - halfTurns, heightOfShortest);
    }

    /// <summary>The difference of two logarithms, on the branch that turns least.</summary>
    private static Complex Change(Complex from, Complex to) =>
        new(to.Real - from.Real, Math.IEEERemainder(to.Imaginary - from.Imaginary, Math.Tau));

    /// <summary>Whether the slope of a logarithm changes along a step, as it must beside a zero.</summary>
    /// <remarks>
    /// A double eigenvalue turns the ratio by 2π, which the two ends do not show. But each eigenvalue beside the step
    /// makes step × slope differ by 4 or more between the ends.
    /// </remarks>
    private static bool IsBent(Func<double, Complex> logarithm, double from, double to)
    {
        const double MaxBend = 2;

        // A slope is taken over this share of the height, or over the second share of a short step.
        const double ShareOfHeight = 1e-3;
        const double ShareOfStep = 1 / 16.0;

        double step = from - to;
        Complex Slope(double y)
        {
            double probe = Math.Min(ShareOfHeight * y, ShareOfStep * step);
            return Change(logarithm(y), logarithm(y + probe)) / probe;
        }

        return step * (Slope(from) - Slope(to)).Magnitude > MaxBend;
    }

    /// <summary>ln[det(A − z)/det(S − z)].</summary>
    private Complex LogOfDeterminantRatio(Complex z)
    {
        CallScope.ThrowIfStopped();
        return Change(BandDeterminant.Logarithm(_symmetric, z), BandDeterminant.Logarithm(matrix, z));
    }
}
