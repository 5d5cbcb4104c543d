using AmlDl.Core.Text;
using AmlDl.Tml.Syntax;

namespace AmlDl.Tml.Tests;

/// <summary>Short ways to read and run a program's text.</summary>
internal static class Programs
{
    public static TmlOptions DeletionWins { get; } = new() { DeletionWins = true };

    public static TmlProgram Read(string text, TmlOptions options = null, params string[] facts)
    {
        options ??= TmlOptions.Default;
        var reader = new ProgramReader(options.Limits).ReadProgram(new SourceText("p.tml", text));
        foreach (var file in facts)
        {
            reader.ReadFacts(new SourceText("facts.tml", file));
        }

        return new TmlProgram(reader.Finish(), options);
    }

    public static string[] Lines(TmlResult result)
    {
        var output = new StringWriter();
        result.WriteTo(output);
        return output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The facts of the result on one line: those of one relation, or all.</summary>
    public static string Run(string text, string relation = null, TmlOptions options = null) => string.Join(
        ' ',
        Lines(Read(text, options).Run())
            .Where(line => relation is null || line.StartsWith(relation + "(", StringComparison.Ordinal)));
}
