package org.virtloom.connection.api;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.Text;

/**
 * Interprets guest agent errors. libvirt uses one code for all, but passes on the agent's message, which is always
 * English.
 */
public final class AgentRefusals {
    // The first message is from the Linux agent, and the second from the Windows agent.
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

    /** Whether only this command failed and the agent did answer, so that other commands may still work. */
    public static boolean isOfOneCommand(LibvirtException refused) {
        return !isFrozen(refused)
                && !isSilent(refused)
                && (refused.is(ErrorCode.AGENT_COMMAND_FAILED, ErrorCode.INTERNAL_ERROR)
                        || refused.getMessage().contains("'guest-"));
    }

    /** Puts a plain explanation on the first line of an error. libvirt's own message stays in the details. */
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
