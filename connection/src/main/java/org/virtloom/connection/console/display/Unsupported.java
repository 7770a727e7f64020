package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** A display needs something that Virtloom cannot do, and remote-viewer may. */
public final class Unsupported extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public Unsupported(Text message, String detail) {
        super(message, detail);
    }
}
