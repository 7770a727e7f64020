package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** The display needs a feature that Virtloom does not support. remote-viewer may support it. */
public final class Unsupported extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public Unsupported(Text message, String detail) {
        super(message, detail);
    }
}
