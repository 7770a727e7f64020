package org.virtloom.connection.driver;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.Text;

/** A failure whose message already tells the user the cause and what to do. */
public class ExplainedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Text text;
    private final String detail;

    public ExplainedException(Text text, @Nullable String detail) {
        super(null, null, false, false);
        this.text = text;
        this.detail = requireNonNullElse(detail, "");
    }

    public Text text() {
        return text;
    }

    @Override
    public String getMessage() {
        return text.toString();
    }

    /** What the system, ssh or the daemon said; may be empty. */
    public String detail() {
        return detail;
    }
}
