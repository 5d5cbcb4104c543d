namespace AmlDl.Language.Tests;

/// <summary>PARAM, INCLUDE, ROWS and FACTS.</summary>
public sealed class InputTests
{
    [Theory]
    [InlineData("3", " -5", "-5")]
    [InlineData("0.5", "2", "2.0")]
    [InlineData("True", "false", "False")]
    [InlineData("'a'", "007", "'007'")]
    [InlineData("None", "x", "'x'")]
    [InlineData("[]", "1,-2.5,word", "[1, -2.5, 'word']")]
    [InlineData("[]", "[(0, 1)]", "[(0, 1)]")]
    [InlineData("[]", "(0, 1)", "[(0, 1)]")]
    [InlineData("[1]", "", "[]")]
    [InlineData("(1, 2)", "(3, 4)", "(3, 4)")]
    [InlineData("{}", "{'a': [1]}", "{'a': [1]}")]
    [InlineData("{}", "a: 1, b: 2", "{'a': 1, 'b': 2}")]
    public void A_parameter_is_read_as_the_type_of_its_default(string fallback, string text, string value) =>
        Assert.Equal([value], Programs.Run($"print(repr(PARAM('p', {fallback})))", Setting("p", text)).Output);

    [Theory]
    [InlineData("3", "2.5", "an integer")]
    [InlineData("0.5", "0,5", "a number")]
    [InlineData("True", "maybe", "True or False")]
    [InlineData("[]", "print(1)", "a list")]
    [InlineData("{}", "3", "a dict")]
    public void A_parameter_of_another_type_is_an_error(string fallback, string text, string wanted) => Assert.Equal(
        $"found '{text}' for --set p, wanted {wanted}",
        Programs.Error($"PARAM('p', {fallback})", Setting("p", text)).Message);

    [Fact]
    public void Setting_a_name_that_nothing_reads_is_an_error() => Assert.Equal(
        "--set gives 'sise', which no PARAM reads; did you mean 'size'?",
        Programs.Error("PARAM('size', 1)", Setting("sise", "2")).Message);

    [Fact]
    public void A_file_is_included_once_and_relative_to_the_file_that_names_it()
    {
        using var folder = new ScratchFolder();
        var main = folder.Write("main.aml", "INCLUDE('lib/a.aml')\nINCLUDE('lib/../lib/b.aml')\nlink()");
        folder.Write("lib/a.aml", "INCLUDE('b.aml')\nINCLUDE('../main.aml')\nprint('a')");
        var library = folder.Write("lib/b.aml", "print('b')\ndef link():\n    INC(C('x'), C('y'))");

        var expansion = Programs.RunFile(main);

        Assert.Equal(["b", "a"], expansion.Output);
        var origin = expansion.Embedding.OriginOf(0)!.Location;
        Assert.Equal($"{Path.GetFullPath(library)}:3:5", Path.GetFullPath(origin.ToString()));
    }

    [Fact]
    public void An_error_in_an_included_file_is_placed_there()
    {
        using var folder = new ScratchFolder();
        var library = folder.Write("b.aml", "\nx = (");

        var failure = Assert.Throws<InputException>(() => Programs.RunFile(folder.Write("a.aml", "INCLUDE('b.aml')")));

        Assert.Equal($"{library}:2:5", failure.Diagnostics[0].Location!.ToString());
    }

    [Fact]
    public void Rows_are_dicts_and_facts_are_sorted_tuples()
    {
        var settings = new ExpansionSettings { Path = Path.Combine("in", "a.aml"), DataFiles = new EchoingFiles() };

        var output = Programs.Run("print(ROWS('t.csv'))\nprint(FACTS('p.tml', 'e'))", settings).Output;

        Assert.Equal("[{'folder': 'in', 'n': 1, 'x': 0.5, 'gap': None}]", output[0]);
        Assert.Equal("[(2, 'a'), (2, 'e'), (10, 1), ('in', 1)]", output[1]);
    }

    private static ExpansionSettings Setting(string name, string text) =>
        new() { Parameters = new Dictionary<string, string> { [name] = text } };

    private sealed class EchoingFiles : IDataFiles
    {
        public IEnumerable<IReadOnlyList<KeyValuePair<string, object?>>> Rows(string path) =>
            [[new("folder", Path.GetDirectoryName(path)), new("n", 1L), new("x", 0.5), new("gap", null)]];

        public IEnumerable<IReadOnlyList<object>> Facts(string path, string relation) =>
            [[Path.GetDirectoryName(path)!, 1L], [10L, 1L], [2L, relation], [2L, "a"]];
    }
}
