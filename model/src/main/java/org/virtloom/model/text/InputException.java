package org.virtloom.model.text;

/** Something a user typed or saved cannot be used. The message names the cause and is fit to show. */
public final class InputException extends Exception {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }
}
