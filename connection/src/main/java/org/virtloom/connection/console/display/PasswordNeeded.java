package org.virtloom.connection.console.display;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** The display needs a password, and none or a wrong one was given. */
public final class PasswordNeeded extends ExplainedException {
    private static final long serialVersionUID = 1L;

    public PasswordNeeded(Text message, String detail) {
        super(message, detail);
    }
}
