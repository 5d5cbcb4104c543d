namespace AmlDl;

/// <summary>An embedding, with the time spent on reading its file and on expanding it.</summary>
internal sealed record LoadedEmbedding(Embedding Embedding, TimeSpan ReadTime, TimeSpan ExpandTime);
