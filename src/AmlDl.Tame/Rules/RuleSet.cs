using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tame.Packages;

namespace AmlDl.Tame.Rules;

/// <summary>A package and its imports, with templates expanded and every name resolved.</summary>
internal sealed class RuleSet
{
    public required PackageFiles Files { get; init; }

    public required IReadOnlyList<Input> Inputs { get; init; }

    /// <summary>The user's classifications, in the order written, those of imports first.</summary>
    public required IReadOnlyList<Classification> Classes { get; init; }

    /// <summary>All classifications and groups, each after those that it reads.</summary>
    public required IReadOnlyList<Classification> Order { get; init; }

    /// <summary>The matches of <see cref="Order"/>, one classification after another.</summary>
    public required IReadOnlyList<Match> Matches { get; init; }

    /// <summary>The classifications that mark an input as invalid when they hold.</summary>
    public required IReadOnlyList<Classification> Terminators { get; init; }

    /// <summary>The vector and matrix constants that matches read.</summary>
    public required IReadOnlyList<Constant> ShapedConstants { get; init; }

    /// <summary>Inputs, constants and yields by name.</summary>
    public required IReadOnlyDictionary<string, Operand> Operands { get; init; }

    /// <summary>The names of all calculated values, whether or not a match reads them.</summary>
    public required IReadOnlyList<string> Calculations { get; init; }

    public required IReadOnlyList<Diagnostic> Warnings { get; init; }

    /// <exception cref="InputException">The package or one of its imports is not valid.</exception>
    /// <exception cref="LimitException">It is too large or deep, or its templates do not stop expanding.</exception>
    public static RuleSet Load(InputFile file, Limits limits, CancellationToken cancellation = default) =>
        Load(PackageFiles.Open(file, limits), limits, cancellation);

    public static RuleSet Load(PackageFiles files, Limits limits, CancellationToken cancellation = default) =>
        new PackageLoader(files, limits, cancellation).Load();

    /// <summary>The classification with this <c>as</c> name.</summary>
    public Classification FindClass(string title)
    {
        var hint = Operands.GetValueOrDefault(title) is Classification yielding
            ? $"; it is the yield of '{yielding.Title}'"
            : null;
        return Classes.FirstOrDefault(named => named.Title == title) ?? throw new InputException(
            $"unknown classification '{title}'{hint ?? Spelling.Suggestion(title, Classes.Select(c => c.Title))}",
            new SourceLocation(Files.Root.Name));
    }

    /// <summary>The input in which nothing is given.</summary>
    public Value[] Defaults() => [.. Inputs.Select(input => Value.OneCell(input.Rank, input.Default))];
}
