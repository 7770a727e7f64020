package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** A display wants a password, and has got none or a wrong one. */
public final class PasswordNeeded extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public PasswordNeeded(Text message, String detail) {
        super(message, detail);
    }
}
