package org.virtloom.model.text;

/** Something a user typed or saved cannot be used. The message names the cause and is fit to show. */
public final class InputException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient Text text;

    public InputException(Text text) {
        this.text = text;
    }

    public Text text() {
        return text;
    }

    @Override
    public String getMessage() {
        return text.toString();
    }
}
