namespace DiracGrid;

/// <summary>The regular solution from the origin to a radius, with G above 0 at the origin.</summary>
/// <remarks>Inside the first turning point it is a <see cref="Tail"/>, and so keeps its relative accuracy.</remarks>
internal sealed class RegularWave
{
    private readonly Trajectory _path;
    private readonly Tail _tail;

    /// <param name="shot">The equation.</param>
    /// <param name="to">The last radius.</param>
    /// <param name="normalise">Gives the size of the factor that normalises the last point.</param>
    public RegularWave(Shot shot, double to, Func<Spinor, double> normalise)
    {
        _path = shot.Outwards(to);
        Scale = shot.SignAtOrigin(_path) * normalise(_path.End);

        double turningPoint = shot.Channel.Survey.Radii[shot.Channel.Allowed(shot.Energy).Inner];
        _tail = new Tail(shot, Tail.Outwards, wall: null, Math.Min(turningPoint, to), r => _path.RealAt(r, Scale));
    }

    public Spinor End => _path.End;

    /// <summary>The factor that normalises <see cref="End"/>.</summary>
    public double Scale { get; }

    public (double G, double F) At(double r) => r < _tail.Join ? _tail.At(r) : _path.RealAt(r, Scale);

    /// <summary>The larger relative distance to another wave, at the turning point and at the end.</summary>
    /// <remarks>The first shows an error in the amplitude, and the second one in the phase.</remarks>
    /// <param name="other">A wave with the same end.</param>
    /// <param name="smallOverLarge">The size of F/G far away.</param>
    public double DistanceFrom(RegularWave other, double smallOverLarge)
    {
        // Below this a wave is losing its digits to underflow.
        const double MinAmplitude = 1e-300;
        double DistanceAt(double r)
        {
            var mine = At(r);
            var theirs = other.At(r);
            double distance = double.Hypot(mine.G - theirs.G, (mine.F - theirs.F) / smallOverLarge);
            return distance / (double.Hypot(mine.G, mine.F / smallOverLarge) + MinAmplitude);
        }

        return Math.Max(DistanceAt(_tail.Join), DistanceAt(End.R));
    }
}
