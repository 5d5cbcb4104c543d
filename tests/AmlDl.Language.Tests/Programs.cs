using AmlDl.Core.Text;

namespace AmlDl.Language.Tests;

/// <summary>Runs programs given as text.</summary>
internal static class Programs
{
    public static Expansion Run(string text, ExpansionSettings? settings = null) =>
        Expander.Expand(new SourceText("test.aml", text), settings ?? new(), CancellationToken.None);

    public static Expansion RunFile(string path, ExpansionSettings? settings = null) => Expander.Expand(
        SourceText.Load(path, Limits.Default), (settings ?? new()) with { Path = path }, CancellationToken.None);

    /// <summary>The duples in the form of the <c>.duples</c> files.</summary>
    public static string[] Duples(Embedding embedding) =>
    [
        .. Enumerable.Range(0, embedding.DupleCount)
            .Select(i => embedding.Describe(i) + (embedding.RegionOf(i) == 0 ? "" : $" @{embedding.RegionOf(i)}")),
    ];

    public static string[] Constants(Embedding embedding) =>
        [.. Enumerable.Range(0, embedding.ConstantCount).Select(embedding.NameOf)];

    public static Diagnostic Error(string text, ExpansionSettings? settings = null) =>
        Assert.Single(Assert.Throws<InputException>(() => Run(text, settings)).Diagnostics);
}
