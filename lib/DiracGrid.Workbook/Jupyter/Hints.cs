using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>Completion and inspection at the cursor.</summary>
internal static class Hints
{
    /// <param name="request">A request to complete or to inspect.</param>
    /// <param name="kernel">Null if it is busy, which gives an empty answer.</param>
    public static async Task<object> ReplyAsync(Message request, LibraryKernel? kernel)
    {
        // Jupyter counts code points, and the kernel UTF-16 units within a line.
        var letters = request.Code.EnumerateRunes().ToList();
        int cursor = request.Content["cursor_pos"] is JsonValue given && given.TryGetValue(out int at) ? Math.Clamp(at, 0, letters.Count) : letters.Count;
        int wordStart = 1 + letters[..cursor].FindLastIndex(letter => !System.Text.Rune.IsLetterOrDigit(letter) && letter.Value != '_');

        async Task<JsonArray> Ask(string command, string list, int position)
        {
            JsonArray found = [];
            if (kernel is null || await kernel.Loaded is not null) return found;
            string[] lines = string.Concat(letters[..position]).Split('\n');
            var linePosition = new { line = lines.Length - 1, character = lines[^1].Length };
            await kernel.Session.SendAsync(command, new { code = request.Code, linePosition }, (_, body) => found = body[list] as JsonArray ?? found);
            return found;
        }

        if (request.Type == "complete_request")
        {
            string typed = string.Concat(letters[wordStart..cursor]);
            var names = (await Ask("RequestCompletions", "completions", cursor)).Select(item => PlainName((string?)item!["displayText"] ?? ""));
            var matches = names.Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase)).Distinct().ToList();
            return new { status = "ok", matches, cursor_start = wordStart, cursor_end = cursor, metadata = new { } };
        }

        // Just after a name, or after its opening bracket, the name is meant.
        bool followsBracket = wordStart == cursor && cursor > 1 && letters[cursor - 1].Value == '(';
        var pages = await Ask("RequestHoverText", "content", followsBracket ? cursor - 2 : wordStart);
        string markdown = string.Join("\n\n", pages.Select(page => (string?)page!["value"])).Trim();
        var data = markdown.Length == 0 ? [] : new JsonObject { ["text/markdown"] = markdown, ["text/plain"] = Markdig.Markdown.ToPlainText(markdown).Trim() };
        return new { status = "ok", found = data.Count > 0, data, metadata = new { } };
    }

    /// <summary>Without a generic method's brackets, or a directive's #!, which stands before the word.</summary>
    private static string PlainName(string shown) => shown.Split('<')[0].TrimStart('#', '!');
}
