package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.Text;

/** Reads why a guest agent refused. libvirt passes on the agent's words, in English in any locale, and with one code for all. */
public final class AgentRefusals {
    // The first is the agent for Linux, and the second that for Windows.
    private static final Pattern CANNOT_SUSPEND =
            Pattern.compile("suspend mode (is )?not supported|suspend-to-\\w+ not supported");

    private AgentRefusals() {}

    public static boolean isFrozen(LibvirtException refused) {
        return refused.getMessage().contains("frozen state");
    }

    /** Whether a user has no {@code authorized_keys} yet. */
    public static boolean lacksKeyFile(LibvirtException refused) {
        return refused.getMessage().contains("authorized_keys")
                && refused.getMessage().contains("No such file");
    }

    /** Whether the agent did answer, so that another command may still work. */
    public static boolean isOfOneCommand(LibvirtException refused) {
        return !isFrozen(refused)
                && !isSilent(refused)
                && (refused.is(ErrorCode.AGENT_COMMAND_FAILED, ErrorCode.INTERNAL_ERROR)
                        || refused.getMessage().contains("'guest-"));
    }

    /** Puts plain words on the first line of a refusal, which is its cause; libvirt's own stay in the details. */
    public static <T> CompletableFuture<T> explained(CompletableFuture<T> call) {
        return call.exceptionallyCompose(failure -> failedFuture(
                Futures.unwrap(failure) instanceof LibvirtException refused
                        ? cause(refused).map(refused::explainedAs).orElse(refused)
                        : failure));
    }

    private static boolean isSilent(LibvirtException refused) {
        return refused.is(ErrorCode.AGENT_UNRESPONSIVE, ErrorCode.AGENT_COMMAND_TIMEOUT);
    }

    private static Optional<Text> cause(LibvirtException refused) {
        String said = refused.getMessage();
        if (isFrozen(refused)) {
            return Optional.of(Text.of("guest.refused.frozen"));
        }
        if (said.contains("has been disabled")) {
            return Optional.of(Text.of("guest.refused.disabled"));
        }
        if (said.contains("has not been found")) {
            return Optional.of(Text.of("guest.refused.missing"));
        }
        if (said.contains("failed to set user password")) {
            return Optional.of(Text.of("guest.refused.password"));
        }
        if (said.contains("failed to lookup user")) {
            return Optional.of(Text.of("guest.refused.user"));
        }
        if (CANNOT_SUSPEND.matcher(said).find()) {
            return Optional.of(Text.of("guest.refused.suspend"));
        }
        return isSilent(refused) ? Optional.of(Text.of("guest.refused.silent")) : Optional.empty();
    }
}
