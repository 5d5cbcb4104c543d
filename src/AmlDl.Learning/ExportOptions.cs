namespace AmlDl;

/// <summary>A language that <see cref="Classifier.Export"/> writes.</summary>
public enum ExportFormat
{
    /// <summary>Every atom, for a person to read.</summary>
    Text,

    /// <summary>Every atom, with its conditions as data.</summary>
    Json,

    /// <summary>One <c>SELECT</c>, for SQLite and PostgreSQL.</summary>
    Sql,

    /// <summary>A rule package.</summary>
    Tame,
}

/// <summary>How to export a model.</summary>
public sealed record ExportOptions
{
    /// <summary>The table that SQL reads. A dot parts a schema's name from it.</summary>
    public string Table { get; init; } = "data";

    /// <summary>Columns of the table to give beside the prediction, such as an id.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>Gets what may keep SQL or TAME from predicting just as the model does.</summary>
    public Action<Diagnostic>? Warn { get; init; }
}
