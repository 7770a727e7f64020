package org.virtloom.connection.api.storage;

import java.util.List;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/**
 * Nothing was deleted, because it could not be verified that no machine needs the image. The user may accept the risk.
 */
public final class DoubtException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    private final transient List<Text> doubts;

    DoubtException(List<Text> doubts) {
        super(Text.of("blocks.delete.doubted"), Text.lines(doubts).toString());
        this.doubts = doubts;
    }

    public List<Text> doubts() {
        return doubts;
    }
}
