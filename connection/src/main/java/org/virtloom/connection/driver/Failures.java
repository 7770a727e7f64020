package org.virtloom.connection.driver;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Turns any exception into a message for the user. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    // libvirt puts the error's class before its cause, and the class means little to a user.
    private static final Pattern ERROR_CLASS = Pattern.compile(
            "^(internal error|Requested operation is not valid|operation failed|invalid argument|XML error|unsupported configuration|Operation not supported): ");

    // QEMU's cause comes last on its line, after a time, the program name and the option that failed.
    private static final Pattern QEMU_COMPLAINT =
            Pattern.compile("qemu-(?:system-\\w+|kvm): (?:-\\w+ (?:\\{.*\\}|\\S+): )?(.+)");

    private Failures() {}

    public static Failure of(Throwable thrown) {
        Throwable failure = Futures.unwrap(thrown);
        if (failure instanceof ConnectionException lost && ConnectionException.hidesOutcome(lost)) {
            return new Failure(Text.sentences(lost.text(), Text.of("jobs.lost.maybe")), lost.detail());
        }
        if (failure instanceof ExplainedException broken) {
            return new Failure(broken.text(), broken.detail());
        }
        if (failure instanceof LibvirtException refused) {
            return new Failure(
                    explain(refused),
                    Text.of("connection.libvirtError", refused.code(), refused.getMessage())
                            .toString());
        }
        if (failure instanceof InputException wrong) {
            return new Failure(wrong.text(), "");
        }
        if (failure instanceof IllegalArgumentException) {
            return new Failure(Text.verbatim(String.valueOf(failure.getMessage())), "");
        }
        LOG.error("Unexpected failure", failure);
        return new Failure(Text.of("connection.unexpected"), failure.toString());
    }

    private static Text explain(LibvirtException refused) {
        Optional<AbsentDaemon> absent = AbsentDaemon.namedIn(refused);
        if (absent.isPresent()) {
            return absent.get().advice();
        }
        String first = refused.getMessage().strip().lines().findFirst().orElse("");
        String said = ERROR_CLASS.matcher(first).replaceFirst("");
        boolean explained = !refused.explanation().isEmpty();
        Text sentence = explained ? refused.explanation() : Text.verbatim(asSentence(said));
        Optional<String> qemus = QEMU_COMPLAINT
                .matcher(refused.getMessage())
                .results()
                .map(line -> line.group(1))
                .filter(line -> !line.startsWith("warning: "))
                .findFirst();

        if (qemus.isPresent() && !explained) {
            return Text.of("connection.qemuSays", qemus.get());
        }
        if (refused.is(ErrorCode.NO_DOMAIN)) {
            return Text.of("connection.noDomain");
        }
        if (refused.is(ErrorCode.NO_SUPPORT)) {
            return Text.of("connection.unsupported");
        }
        if (refused.is(
                ErrorCode.AUTH_FAILED, ErrorCode.AUTH_UNAVAILABLE, ErrorCode.AUTH_CANCELLED, ErrorCode.ACCESS_DENIED)) {
            return Text.of("connection.notAllowed", sentence);
        }
        return refused.is(ErrorCode.OPERATION_TIMEOUT) && !explained ? Text.of("connection.busy", sentence) : sentence;
    }

    private static String asSentence(String said) {
        return said.isEmpty()
                ? said
                : said.substring(0, 1).toUpperCase(Locale.ROOT)
                        + said.substring(1).replaceFirst("[.:]?$", ".");
    }
}
