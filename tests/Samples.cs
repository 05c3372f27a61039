using System.Globalization;

namespace DiracGrid;

/// <summary>The size of a seeded sweep. DIRACGRID_SAMPLES is a number, or "full" for the size that CI runs.</summary>
internal static class Samples
{
    private static readonly string Asked = Environment.GetEnvironmentVariable("DIRACGRID_SAMPLES");

    public static bool AreQuick => string.IsNullOrEmpty(Asked);

    /// <summary>CI selects by the trait Size=Random, so each test that calls this needs it.</summary>
    public static int Count(int quick, int full)
    {
        Assert.Contains("Random", TestContext.Current.Test.Traits.GetValueOrDefault("Size") ?? []);
        if (AreQuick)
            return quick;

        int count = Asked == "full" ? full : (int)double.Parse(Asked, CultureInfo.InvariantCulture);
        Assert.True(count > 0, "DIRACGRID_SAMPLES must be \"full\" or a number from 1 up.");
        return count;
    }
}
