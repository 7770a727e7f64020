package org.virtloom.connection.transport;

import java.io.IOException;
import java.util.List;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.model.text.Messages;

/** Reaches a daemon through the system's ssh, so that the user's config, agent and jump hosts apply. */
record SshDialer(String host, List<String> command) implements Dialer {
    @Override
    public Link dial() {
        try {
            return new ProcessLink(new ProcessBuilder(command).start(), this::explain);
        } catch (IOException e) {
            throw new ConnectionException(Messages.get("connection.noSsh", command.get(0)), e.getMessage());
        }
    }

    ConnectionException explain(int exitStatus, String errors) {
        return new ConnectionException(
                exitStatus == 255 ? loginProblem(errors) : remoteProblem(exitStatus, errors), errors);
    }

    // ssh keeps status 255 for its own failures; any other comes from the command on the host.
    private String loginProblem(String errors) {
        if (errors.contains("IDENTIFICATION HAS CHANGED")) {
            return Messages.get("connection.sshChangedKey", host);
        }
        if (errors.contains("Host key verification failed")) {
            return Messages.get("connection.sshUnknownKey", host);
        }
        if (errors.contains("Permission denied (")) {
            return Messages.get("connection.sshDenied", host);
        }
        if (errors.contains("Could not resolve hostname")) {
            return Messages.get("connection.unknownHost", host);
        }
        return Messages.get("connection.sshFailed", host, errors.lines().reduce("", (earlier, later) -> later));
    }

    private String remoteProblem(int exitStatus, String errors) {
        if (exitStatus == 127) {
            return Messages.get("connection.sshNoProxy", host);
        }
        return errors.contains("Permission denied")
                ? Messages.get("connection.sshSocketDenied", host)
                : Messages.get("connection.sshNoDaemon", host);
    }
}
