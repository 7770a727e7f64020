package org.virtloom.connection.driver;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;

/** Puts any exception into words for the user. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    // libvirt puts the error's class before its cause; the class says little to a user.
    private static final Pattern ERROR_CLASS = Pattern.compile(
            "^(internal error|Requested operation is not valid|operation failed|invalid argument|XML error|unsupported configuration|Operation not supported): ");

    // QEMU's cause comes last on its line, after a time, its own name and the option that it choked on.
    private static final Pattern QEMU_COMPLAINT =
            Pattern.compile("qemu-(?:system-\\w+|kvm): (?:-\\w+ (?:\\{.*\\}|\\S+): )?(.+)");

    private Failures() {}

    public static Failure of(Throwable thrown) {
        Throwable failure = Futures.unwrap(thrown);
        if (failure instanceof ConnectionException lost && ConnectionException.hidesOutcome(lost)) {
            return new Failure(lost.getMessage() + " " + Messages.get("jobs.lost.maybe"), lost.detail());
        }
        if (failure instanceof ExplainedException broken) {
            return new Failure(String.valueOf(broken.getMessage()), broken.detail());
        }
        if (failure instanceof LibvirtException refused) {
            return new Failure(
                    explain(refused), Messages.get("connection.libvirtError", refused.code(), refused.getMessage()));
        }
        if (failure instanceof InputException || failure instanceof IllegalArgumentException) {
            return new Failure(String.valueOf(failure.getMessage()), "");
        }
        LOG.error("Unexpected failure", failure);
        return new Failure(Messages.get("connection.unexpected"), failure.toString());
    }

    private static String explain(LibvirtException refused) {
        Optional<AbsentDaemon> absent = AbsentDaemon.namedIn(refused);
        if (absent.isPresent()) {
            return absent.get().advice();
        }
        String first = refused.getMessage().strip().lines().findFirst().orElse("");
        String said = ERROR_CLASS.matcher(first).replaceFirst("");
        String sentence = said.isEmpty()
                ? said
                : said.substring(0, 1).toUpperCase(Locale.ROOT)
                        + said.substring(1).replaceFirst("[.:]?$", ".");
        Optional<String> qemus = QEMU_COMPLAINT
                .matcher(refused.getMessage())
                .results()
                .map(line -> line.group(1))
                .filter(line -> !line.startsWith("warning: "))
                .findFirst();
        // A whole sentence on top is a caller's explanation, which says more than QEMU does.
        boolean explained = first.equals(sentence);
        if (qemus.isPresent() && !explained) {
            return Messages.get("connection.qemuSays", qemus.get());
        }
        if (refused.is(ErrorCode.NO_DOMAIN)) {
            return Messages.get("connection.noDomain");
        }
        if (refused.is(ErrorCode.NO_SUPPORT)) {
            return Messages.get("connection.unsupported");
        }
        if (refused.is(
                ErrorCode.AUTH_FAILED, ErrorCode.AUTH_UNAVAILABLE, ErrorCode.AUTH_CANCELLED, ErrorCode.ACCESS_DENIED)) {
            return Messages.get("connection.notAllowed", sentence);
        }
        return refused.is(ErrorCode.OPERATION_TIMEOUT) && !explained
                ? Messages.get("connection.busy", sentence)
                : sentence;
    }
}
