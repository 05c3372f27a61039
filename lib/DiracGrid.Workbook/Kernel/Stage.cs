using System.Security.Cryptography;

namespace DiracGrid.Workbook;

/// <summary>
/// Copies of a build, each in a folder named after its contents. A kernel locks only its copy, so a rebuild never meets
/// a locked file.
/// </summary>
internal static class Stage
{
    private const int DaysKept = 7;
    private const int DigitsOfName = 12;

    /// <summary>
    /// Copies the files into a folder below <paramref name="stage"/>, and returns that folder's name.
    /// </summary>
    /// <remarks>Old copies there are removed, unless <paramref name="isNeeded"/> says otherwise of their folder.</remarks>
    public static string Copy(IReadOnlyList<string> files, string stage, Func<string, bool>? isNeeded = null)
    {
        string name = NameOf(files);
        string folder = Path.Combine(stage, name);
        if (!Directory.Exists(folder))
        {
            // The folder gets its name only when it is complete.
            string temporary = Directory.CreateDirectory($"{folder}.{Guid.NewGuid():N}").FullName;
            foreach (string file in files)
                File.Copy(file, Path.Combine(temporary, Path.GetFileName(file)));
            Patiently(() => Directory.Move(temporary, folder));
        }

        var oldestKept = DateTime.UtcNow.AddDays(-DaysKept);
        foreach (var copy in new DirectoryInfo(stage).GetDirectories())
        {
            if (copy.Name != name && copy.LastWriteTimeUtc < oldestKept && isNeeded?.Invoke(copy.FullName) != true)
                Files.TryDelete(copy);
        }

        return name;
    }

    /// <summary>On Windows a virus scanner holds new files open for a moment, and their folder cannot move.</summary>
    internal static void Patiently(Action move)
    {
        const int MaxTries = 10;
        const int MillisecondsPerTry = 100;
        for (int tries = 1; ; tries++)
        {
            try
            {
                move();
                return;
            }
            catch (Exception failure) when (tries < MaxTries && failure is IOException or UnauthorizedAccessException)
            {
                Thread.Sleep(tries * MillisecondsPerTry);
            }
        }
    }

    private static string NameOf(IReadOnlyList<string> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string file in files)
            hash.AppendData(File.ReadAllBytes(file));
        return Convert.ToHexStringLower(hash.GetCurrentHash())[..DigitsOfName];
    }
}
