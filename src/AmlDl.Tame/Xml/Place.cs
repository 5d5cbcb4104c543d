using AmlDl.Core.Circuits;
using AmlDl.Core.Text;

namespace AmlDl.Tame.Xml;

/// <summary>Where an element or a piece of input was written.</summary>
/// <param name="Source">The file.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The column, from 1.</param>
/// <param name="AppliedAt">For an element of a template's body, the outermost application that led to it.</param>
internal sealed record Place(SourceText Source, int Line, int Column, Place? AppliedAt = null) : IPlace
{
    public SourceLocation Location => Source.Locate(Line, Column);

    /// <summary>The place outside any template that stands for this one.</summary>
    public Place Outermost => AppliedAt ?? this;

    /// <summary>Says which application is meant, or is empty outside templates.</summary>
    public string Application => AppliedAt is null ? "" : $"template applied at {AppliedAt}";

    public InputException Error(string message) => new(WithApplication(message), Location);

    public Diagnostic Warning(string message) => Diagnostic.Warning(WithApplication(message), Location);

    public override string ToString() => new SourceLocation(Source.Name, Line).ToString();

    private string WithApplication(string message) => AppliedAt is null ? message : $"{message} ({Application})";
}
