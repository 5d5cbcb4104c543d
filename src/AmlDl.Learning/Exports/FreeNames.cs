namespace AmlDl.Learning.Exports;

/// <summary>Gives out names of which no two are the same, even in other letter case.</summary>
internal sealed class FreeNames(params IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = new(reserved, StringComparer.OrdinalIgnoreCase);

    /// <summary>The name itself, or else with a number after it.</summary>
    public string Take(string wish)
    {
        var name = wish;
        for (var number = 2; !taken.Add(name); number++)
        {
            name = $"{wish}_{number}";
        }

        return name;
    }
}
