package org.virtloom.connection.api.storage;

import java.util.List;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Messages;

/** Nothing was deleted, because the host could not rule out that a machine needs it. The user may accept that. */
public final class DoubtException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    private final String[] doubts;

    DoubtException(List<String> doubts) {
        super(Messages.get("blocks.delete.doubted"), String.join("\n", doubts));
        this.doubts = doubts.toArray(String[]::new);
    }

    public List<String> doubts() {
        return List.of(doubts);
    }
}
