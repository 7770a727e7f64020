package org.virtloom.connection.media;

import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.text.Text;

/** An image was read, and no disk can be made of it. */
public final class UnusableImageException extends ExplainedException {
    private static final long serialVersionUID = 1L;

    UnusableImageException(Text text) {
        super(text, "");
    }
}
