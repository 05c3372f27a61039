namespace DiracGrid.Cells;

/// <summary>A cell of an editor's notebook, through all its edits and runs.</summary>
/// <param name="clientId">The client's name for it, or null if the client gives none.</param>
internal sealed class EditorCell(string? clientId)
{
    public string? ClientId { get; set; } = clientId;

    /// <summary>The kernel cuts a cell at its directives. A later piece of it names the first one here.</summary>
    public EditorCell? FirstPiece { get; init; }

    /// <summary>How to tell the reader which cell is meant, such as [7] "var states = Dirac.Spectrum(…".</summary>
    public string Name { get; set; } = "";

    /// <summary>The version that has last run to its end.</summary>
    public TrackedCell LastRun { get; set; } = new(Guid.NewGuid().ToString(), statements: []);
}

/// <summary>The cells that a kernel has seen, from the top. No client tells their order, so it is that of their first runs.</summary>
internal sealed class CellOrder
{
    /// <summary>Without an id, a cell shorter than this may be a second look at a value, and not a rerun.</summary>
    private const int MinTellingLength = 30;

    private readonly List<EditorCell> _cells = [];

    /// <summary>The known cells above one, from the top. A new cell stands below them all.</summary>
    public List<EditorCell> Above(EditorCell cell) => [.. _cells.TakeWhile(other => other != cell)];

    /// <summary>The known cell of which this is a version, or null.</summary>
    public EditorCell? Find(TrackedCell version) => _cells.Find(cell => cell.LastRun.Id == version.Id);

    /// <summary>Gives a new cell its place.</summary>
    public void Keep(EditorCell cell)
    {
        if (!_cells.Contains(cell))
            _cells.Add(cell);
    }

    /// <summary>A new piece of a cell, which stands right below the piece before it.</summary>
    public EditorCell AddPieceAfter(EditorCell previous)
    {
        var piece = new EditorCell(clientId: null) { FirstPiece = previous.FirstPiece ?? previous };
        _cells.Insert(_cells.IndexOf(previous) + 1, piece);
        return piece;
    }

    /// <summary>A cell that runs again may have other pieces, or fewer.</summary>
    public void RemovePiecesAfter(EditorCell first) => _cells.RemoveAll(cell => cell.FirstPiece == first);

    /// <summary>The known cell of which these statements are a new run, perhaps after an edit. Null if there is none.</summary>
    public EditorCell? Recognise(List<Statement> statements, string? clientId)
    {
        if (clientId is not null && _cells.Find(cell => cell.ClientId == clientId) is { } named)
            return named;

        // A cell that was cut and pasted has a new id, and its old text.
        var run = new TrackedCell(id: "", statements);
        bool isTelling = run.Declares.Count > 0 || (clientId is null && run.Text.Length >= MinTellingLength);
        if (isTelling && _cells.FindLast(cell => cell.LastRun.Text == run.Text) is { } same)
            return same;
        if (clientId is not null)
            return null;

        // Otherwise an edited cell is known by the names that it gives values to.
        if (run.Declares.Count > 0)
            return _cells.FindLast(cell => run.Declares.SetEquals(cell.LastRun.Declares));

        HashSet<string> set = [.. statements.SelectMany(statement => statement.Assigns.Except(statement.Reads))];
        bool SetsTheSame(TrackedCell other) =>
            other.Declares.Count == 0 && set.SetEquals(other.Statements.SelectMany(s => s.Assigns.Concat(s.Changes)));
        return set.Count > 0 ? _cells.FindLast(cell => SetsTheSame(cell.LastRun)) : null;
    }

    /// <summary>A cell that first ran later, but alone declares what another reads, has been put in above that one.</summary>
    /// <param name="reader">The cell that is about to run.</param>
    /// <param name="version">What it is now.</param>
    /// <param name="held">What the kernel holds.</param>
    public void MoveSourcesAbove(EditorCell reader, TrackedCell version, VariableTable held)
    {
        // Cells that have run out of order can feed each other, so each is moved once at most.
        HashSet<EditorCell> placed = [reader];

        void Move(EditorCell user, TrackedCell code)
        {
            foreach (string name in code.Statements.SelectMany(statement => statement.Uses).Except(code.Declares))
            {
                if (Above(user).Exists(cell => cell.LastRun.Declares.Contains(name)))
                    continue;

                EditorCell? source = held.Find(name) is { } value ? Find(value.Variable.Cell) : null;
                if (source is null || !source.LastRun.Declares.Contains(name) || !placed.Add(source))
                    continue;

                _cells.Remove(source);
                _cells.Insert(_cells.IndexOf(user), source);
                Move(source, source.LastRun);
            }
        }

        Move(reader, version);
    }
}
