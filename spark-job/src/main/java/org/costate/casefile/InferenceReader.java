package org.costate.casefile;

import org.costate.model.Inference;

/** Turns the tables [prior] and [discrepancy] of a well-formed document into records. */
final class InferenceReader {
    private InferenceReader() {}

    static Inference read(Node root) {
        return new Inference(
                root.childrenOf("prior").stream().map(InferenceReader::prior).toList(),
                root.find("discrepancy").map(InferenceReader::discrepancy).orElse(null));
    }

    private static Inference.Prior prior(Node entry) {
        Node matern = entry.get("matern");
        return new Inference.Prior(
                entry.key(),
                matern.get("length").source(),
                matern.get("sd").source(),
                CaseReader.values(entry, "mean"));
    }

    private static Inference.Discrepancy discrepancy(Node table) {
        return new Inference.Discrepancy(
                table.get("parameter").source(),
                table.find("target").map(Node::number).orElse(1.0));
    }
}
