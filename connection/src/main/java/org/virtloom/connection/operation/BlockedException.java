package org.virtloom.connection.operation;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Text;

/** A check has found a blocker that makes further checks and planning impossible. */
public final class BlockedException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    private final transient Finding finding;

    public BlockedException(String id, Text text) {
        super(text, "");
        finding = Finding.of(id, Verdict.BLOCKER, text);
    }

    Finding finding() {
        return finding;
    }
}
