namespace DiracGrid.Workbook;

/// <summary>Writing files so that nothing is lost, also when two runs meet.</summary>
internal static class Files
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(200);

    public static bool Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Replaces a file in one step, so that it is never half written, and leaves it alone if it would not change.</summary>
    public static bool Write(string path, byte[] bytes)
    {
        path = RealPath(path);
        if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes)) return false;
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllBytes(temporary, bytes);
            File.Move(temporary, path, overwrite: true);
            return true;
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The full path, with every symbolic link on the way followed.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent) return path;
        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Waits until no other run of this checkout holds the lock of that name. Dispose the result to let go.</summary>
    public static async Task<IDisposable> LockAsync(string name, CancellationToken cancellation)
    {
        string path = Path.Combine(Directory.CreateDirectory(Checkout.Artifacts).FullName, name + ".lock");
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(BetweenTries, cancellation);
            }
        }
    }
}
