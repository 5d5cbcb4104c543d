using AmlDl.Reports.Classifiers;
using AmlDl.Reports.Embeddings;
using AmlDl.Reports.Models;
using AmlDl.Reports.Pages;
using AmlDl.Reports.Rules;
using AmlDl.Tame;

namespace AmlDl.Reports;

/// <summary>One self-contained HTML page on an embedding, a rule package or a model.</summary>
internal sealed class Report
{
    /// <summary>The duples or atoms that a page lists unless it is asked for more.</summary>
    public const int UsualListLength = SearchList.UsualLength;

    private readonly Page page;

    private Report(Page page)
    {
        this.page = page;
    }

    /// <summary>What the page is about, such as "embedding".</summary>
    public string Kind => page.Kind;

    /// <summary>The outcome in a few words.</summary>
    public string Verdict => page.Verdict;

    /// <summary>A sentence for each thing that the page does not show in full.</summary>
    public IReadOnlyList<string> LeftOut => page.LeftOut;

    public static Report OfEmbedding(
        string file,
        Embedding embedding,
        CheckResult check,
        int mostListed,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation) =>
        new(EmbeddingPage.Of(file, embedding, check, mostListed, progress, cancellation));

    /// <exception cref="InputException">The options name a classification that there is not.</exception>
    public static Report OfPackage(RulePackage package, AnalysisOptions options, CancellationToken cancellation) =>
        new(RulesPage.Of(package, options, cancellation));

    public static Report OfModel(string file, Model model, int mostListed) =>
        new(ModelPage.Of(file, model, mostListed));

    public static Report OfClassifier(string file, Classifier classifier, IReadOnlyList<ClaimResult> verdicts) =>
        new(ClassifierPage.Of(file, classifier, verdicts));

    public void WriteTo(Stream stream) => PageWriter.Write(page, stream);
}
