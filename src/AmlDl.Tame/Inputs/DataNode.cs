namespace AmlDl.Tame.Inputs;

/// <summary>A piece of JSON or YAML: a text, a list, a map, or null when it is none of these.</summary>
/// <param name="Locate">Finds where it was written, which is worth doing only for a message.</param>
internal sealed record DataNode(Func<SourceLocation> Locate)
{
    public string? Text { get; init; }

    public List<DataNode>? Items { get; init; }

    public OrderedDictionary<string, DataNode>? Fields { get; init; }

    public bool IsNull => Text is null && Items is null && Fields is null;

    public InputException Error(string message) => new(message, Locate());

    public InputException Unexpected(string wanted, string where = "")
    {
        var found = Text is not null ? $"'{Text}'" : Items is not null ? "a list" : IsNull ? "null" : "a map";
        return Error($"found {found}{where}, wanted {wanted}");
    }

    public void AddField(string name, DataNode value)
    {
        if (!Fields!.TryAdd(name, value))
        {
            throw value.Error($"'{name}' is given twice");
        }
    }
}
