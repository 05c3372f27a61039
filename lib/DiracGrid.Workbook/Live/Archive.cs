using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace DiracGrid.Workbook;

/// <summary>Files as a script, since a page that is opened from disk may load nothing else. Page/archive.js reads it.</summary>
/// <remarks>
/// The script holds a gzipped tar file in one string. It is UTF-16 with 15 bits in each character, and so is larger than
/// its contents by a fifteenth, where base 64 would add a third.
/// </remarks>
internal static class Archive
{
    private const int BitsPerCharacter = 15;

    /// <summary>Below it are the quote, the backslash and the ends of lines, which would end the string.</summary>
    private const int FirstCharacter = 0x100;

    /// <param name="name">The script is NAME.js.</param>
    /// <param name="files">Their paths have forward slashes.</param>
    public static byte[] Script(string name, IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        byte[] bytes = Zipped(files);

        // A page that release 0.3 has left in the folder loads this archive too, and has the global function.
        const string Receive = "(document.currentScript.receive ?? receiveArchive)";
        string script = $"{Receive}(\"{name}\", {bytes.Length}, \"{AsCharacters(bytes)}\");\n";

        // A browser trusts the mark at the start, whatever encoding a server names.
        return [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(script)];
    }

    private static byte[] Zipped(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        using var zipped = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(zipped, CompressionLevel.Optimal)))
        {
            // With no date in it, the same files give the same archive.
            foreach (var (path, bytes) in files.OrderBy(file => file.Key, StringComparer.Ordinal))
            {
                var entry = new GnuTarEntry(TarEntryType.RegularFile, path) { DataStream = new MemoryStream(bytes) };
                entry.ModificationTime = DateTimeOffset.UnixEpoch;
                tar.WriteEntry(entry);
            }
        }

        return zipped.ToArray();
    }

    private static string AsCharacters(byte[] bytes)
    {
        const int Mask = (1 << BitsPerCharacter) - 1;
        var text = new StringBuilder();

        // The bits that wait for a character, with the oldest at the low end.
        int waiting = 0;
        int count = 0;
        foreach (byte next in bytes)
        {
            waiting |= next << count;
            count += 8;
            if (count < BitsPerCharacter)
                continue;

            text.Append((char)(FirstCharacter + (waiting & Mask)));
            waiting >>= BitsPerCharacter;
            count -= BitsPerCharacter;
        }

        return text.Append((char)(FirstCharacter + waiting)).ToString();
    }
}
