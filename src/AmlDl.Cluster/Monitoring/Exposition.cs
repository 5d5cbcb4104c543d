using System.Globalization;
using System.Text;

namespace AmlDl.Cluster.Monitoring;

/// <summary>Writes metrics in the text format of Prometheus. Labels hold only fixed words and ids.</summary>
internal sealed class Exposition
{
    private readonly StringBuilder text = new();

    public void Add(string name, string help, double value) => Add(name, help, [("", value)]);

    public void Add(string name, string help, string label, IEnumerable<(string Word, double Value)> samples) =>
        Add(name, help, samples.Select(sample => ($"{{{label}=\"{sample.Word}\"}}", sample.Value)));

    public override string ToString() => text.ToString();

    private void Add(string name, string help, IEnumerable<(string Labels, double Value)> samples)
    {
        var type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
        text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} {type}\n");
        foreach (var (labels, value) in samples)
        {
            text.Append(CultureInfo.InvariantCulture, $"{name}{labels} {value}\n");
        }
    }
}
