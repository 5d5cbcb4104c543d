using System.CommandLine;
using System.Text;
using AmlDl.Cli.Frame;
using AmlDl.Core.Files;
using AmlDl.Tables;

namespace AmlDl.Cli.Learning;

internal sealed class ExportCommand : CliCommand
{
    private static readonly Option<string> To =
        Flags.Value("--to", "text|json|sql|tame", "The language (default: as -o ends, or else text).");

    private static readonly Option<string> Table =
        Flags.Value("--table", "NAME", "The table that the SQL reads (default data).");

    public ExportCommand(string name)
        : base(
            name,
            "Write a learned model whole, as text, JSON, SQL or a TAME package.",
            "amldl export loans.amlm --to sql --table applications --keep id",
            "amldl export loans.amlm --to tame -o model.xml")
    {
        Arguments.Add(PredictCommand.Model);
        AddOptions(To, Table, PredictCommand.Keep, Flags.Output, Flags.Json, Flags.Quiet, Flags.Strict);
    }

    public override IEnumerable<FlagGroup> Groups =>
        [FlagGroup.Common(To, Flags.Output), new("For SQL", Table, PredictCommand.Keep)];

    public override ExitCode Run(Invocation invocation)
    {
        var file = invocation.Input(invocation.Text(PredictCommand.Model));
        var path = invocation.OutputPathBeside(file) ?? "-";
        var format = invocation.Has(To)
            ? Enum.Parse<ExportFormat>(invocation.Word(To, "text", "json", "sql", "tame"), ignoreCase: true)
            : invocation.Json ? ExportFormat.Json : FormatOf(path);
        if (format != ExportFormat.Json)
        {
            invocation.Refuse($"with --to {invocation.Text(To)}", Flags.Json);
        }

        if (format != ExportFormat.Sql)
        {
            invocation.Refuse("without --to sql", Table, PredictCommand.Keep);
        }

        var classifier = Aml.LoadClassifier(file);
        var known = new ColumnIndex(classifier.ColumnNames);
        var options = new ExportOptions
        {
            Table = invocation.Text(Table) ?? new ExportOptions().Table,
            Keep = [.. invocation.Texts(PredictCommand.Keep).SelectMany(known.NamesIn).Select(name => name.Trim())],
            Warn = invocation.Warn,
        };
        var text = classifier.Export(format, options);
        invocation.Save(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        return ExitCode.Yes;
    }

    private static ExportFormat FormatOf(string path) => new InputFile(path).Extension switch
    {
        ".json" => ExportFormat.Json,
        ".sql" => ExportFormat.Sql,
        ".xml" => ExportFormat.Tame,
        _ => ExportFormat.Text,
    };
}
