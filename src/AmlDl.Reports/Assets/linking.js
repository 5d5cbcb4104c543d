// Pointing at a node of a graph, or focusing a step of a proof, lights up the node, its edges and its step.
{
    let litKey = "";
    const light = (event) => {
        const key = event.target.closest?.("[data-key]")?.dataset.key ?? "";
        if (key === litKey) {
            return;
        }

        litKey = key;
        document.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
        if (key) {
            const linked = ["key", "from", "to"].map((field) => `[data-${field}="${CSS.escape(key)}"]`);
            document.querySelectorAll(linked.join()).forEach((element) => element.classList.add("lit"));
        }
    };

    document.addEventListener("pointerover", light);
    document.addEventListener("focusin", light);
}
