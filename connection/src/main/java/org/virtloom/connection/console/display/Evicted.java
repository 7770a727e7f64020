package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** A display has dropped us while its machine runs on. Connecting again unasked would drop whoever has it now. */
public final class Evicted extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public Evicted() {
        super(Text.of("console.evictedText"), "");
    }
}
