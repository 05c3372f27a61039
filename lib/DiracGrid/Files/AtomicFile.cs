using System.Text;

namespace DiracGrid;

/// <summary>
/// Replaces a file in one step, so that it is never seen half written. A symbolic link is followed: its target is
/// replaced, and the link stays.
/// </summary>
/// <remarks>Another project compiles this file too, so it may use nothing else of the library.</remarks>
internal static class AtomicFile
{
    public static void WriteAllBytes(string path, byte[] bytes) =>
        Replace(path, temporary => File.WriteAllBytes(temporary, bytes));

    /// <summary>Writes UTF-8 with no byte order mark.</summary>
    public static void WriteAllLines(string path, IEnumerable<string> lines) =>
        Replace(path, temporary => File.WriteAllLines(temporary, lines));

    public static void WriteAllLines(string path, IEnumerable<string> lines, Encoding encoding) =>
        Replace(path, temporary => File.WriteAllLines(temporary, lines, encoding));

    /// <summary>The full path, with every symbolic link on the way followed. The file need not exist.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string? parent = Path.GetDirectoryName(path);
        if (parent is null)
            return path;

        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        if (entry.LinkTarget is null)
            return entry.FullName;

        return RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static void Replace(string path, Action<string> write)
    {
        // A path that ends in a separator names a folder. It is kept, so that writing to it fails.
        string target = Path.EndsInDirectorySeparator(path) ? path : RealPath(path);

        // A rename is atomic only within one file system, so the temporary file stands beside the target.
        string temporary = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            write(temporary);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
