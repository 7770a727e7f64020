package org.virtloom.connection.driver;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.virtloom.model.text.Text;

/** libvirt refused a call. The code and message are its own. */
public final class LibvirtException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    // These two errors have no code of their own, and the daemon translates their messages. The patterns match their
    // form in any language.
    private static final Pattern UNKNOWN_PROCEDURE = Pattern.compile("unknown procedure.*|[^:：\\d]+[:：] ?\\d+");
    private static final Pattern UNSUPPORTED_FLAGS = Pattern.compile("unsupported flags|\\(0x\\p{XDigit}+\\)");

    private static final int FROM_RPC = 7;

    private final int code;
    private final int origin;
    private final transient Text explanation;

    /** {@code origin} is the part of libvirt that reported it, which libvirt calls the error's domain. */
    public LibvirtException(int code, int origin, String message) {
        this(code, origin, message, Text.NONE);
    }

    private LibvirtException(int code, int origin, String message, Text explanation) {
        // A stack trace would only show the thread that read the reply.
        super(message, null, false, false);
        this.code = code;
        this.origin = origin;
        this.explanation = explanation;
    }

    public LibvirtException(int code, String message) {
        this(code, 0, message);
    }

    public LibvirtException(ErrorCode code, String message) {
        this(code.number(), message);
    }

    /** An error that Virtloom raises as if libvirt had. */
    public LibvirtException(ErrorCode code, Text explanation) {
        this(code.number(), 0, explanation.toString(), explanation);
    }

    /** The same error with a plain explanation. libvirt's own message stays in the details. */
    public LibvirtException explainedAs(Text cause) {
        return new LibvirtException(code, 0, cause + "\n" + getMessage(), cause);
    }

    /** Empty when libvirt's message is all there is. */
    public Text explanation() {
        return explanation;
    }

    public int code() {
        return code;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /** Whether the daemon could not reach another daemon that it needed for the call. */
    public boolean isAboutAnotherDaemon() {
        return origin == FROM_RPC && is(ErrorCode.INTERNAL_ERROR, ErrorCode.SYSTEM_ERROR);
    }

    public boolean is(ErrorCode... codes) {
        return Arrays.stream(codes).anyMatch(candidate -> candidate.number() == code);
    }

    /** Whether this daemon or driver does not know the call, or one of its flags. */
    public boolean isUnsupported() {
        return is(ErrorCode.NO_SUPPORT, ErrorCode.OPERATION_UNSUPPORTED, ErrorCode.ARGUMENT_UNSUPPORTED)
                || (is(ErrorCode.RPC) && UNKNOWN_PROCEDURE.matcher(getMessage()).matches())
                || (is(ErrorCode.INVALID_ARG)
                        && UNSUPPORTED_FLAGS.matcher(getMessage()).find());
    }
}
