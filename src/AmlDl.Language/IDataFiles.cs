namespace AmlDl.Language;

/// <summary>
/// Reads the other kinds of file that a program can name. Paths come resolved. Values are <see cref="long"/>,
/// <see cref="double"/>, <see cref="string"/> or null.
/// </summary>
internal interface IDataFiles
{
    /// <summary>A table's rows, each as column names with their values.</summary>
    IEnumerable<IReadOnlyList<KeyValuePair<string, object?>>> Rows(string path);

    /// <summary>The arguments of each fact of one relation in a TML program's result, in any order.</summary>
    IEnumerable<IReadOnlyList<object>> Facts(string path, string relation);
}
