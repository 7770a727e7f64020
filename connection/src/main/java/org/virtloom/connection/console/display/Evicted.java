package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/**
 * The server disconnected us while the machine is still running. Reconnecting automatically would disconnect the viewer
 * that has the display now.
 */
public final class Evicted extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public Evicted() {
        super(Text.of("console.evictedText"), "");
    }
}
