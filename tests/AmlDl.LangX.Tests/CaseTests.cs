namespace AmlDl.LangX.Tests;

public class CaseTests
{
    private static readonly string Folder = Repository.PathOf("tests", "AmlDl.LangX.Tests", "Cases");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder, "*.lx").Select(Path.GetFileNameWithoutExtension)];

    public static string Text(string name) => File.ReadAllText(Path.Combine(Folder, name + ".lx"));

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_case_prints_its_expected_output(string name)
    {
        var output = new StringWriter();

        new ScriptRunner(output).RunFile(Path.Combine(Folder, name + ".lx"));

        Assert.Equal(File.ReadAllText(Path.Combine(Folder, name + ".out")), output.ToString());
    }
}
