package org.virtloom.connection.transport;

import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.login.Askpass;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.text.Text;

/** Reaches a daemon through the system's ssh, so that the user's config, agent and jump hosts apply. */
record SshDialer(Endpoint endpoint, List<String> command) implements Dialer {
    private static final int SSH_FAILED = 255;

    @Override
    public Link dial() {
        return dial((status, errors) -> new ConnectionException(remoteProblem(status, errors), errors));
    }

    /** {@code onHost} explains the exit status and the error output of the command that ran after the login. */
    Link dial(BiFunction<Integer, String, ConnectionException> onHost) {
        ProcessBuilder builder = new ProcessBuilder(command);
        Credentials.Attempt attempt = endpoint.credentials().attempt();

        BiFunction<Integer, String, ConnectionException> explain = (status, errors) -> attempt.wasDeclined()
                ? Credentials.declined()
                : status == SSH_FAILED ? loginProblem(errors) : onHost.apply(status, errors);
        try {
            if (endpoint.credentials().isOnTerminal() || SshCommand.isUnattended(endpoint)) {
                return new ProcessLink(builder, explain);
            }
            return new PromptingLink(new Askpass(endpoint.environment(), endpoint.host(), attempt), builder, explain);
        } catch (IOException e) {
            throw new ConnectionException(Text.of("connection.noSsh", command.get(0)), e.getMessage());
        }
    }

    // ssh keeps status 255 for its own failures; any other comes from the command on the host.
    private ConnectionException loginProblem(String errors) {
        String host = endpoint.host();
        if (errors.contains("IDENTIFICATION HAS CHANGED")) {
            return ConnectionException.needingUser(Text.of("connection.sshChangedKey", host), errors);
        }
        if (errors.contains("Host key verification failed")) {
            return ConnectionException.needingUser(Text.of("connection.sshUnknownKey", host), errors);
        }
        if (errors.contains("Permission denied (") || errors.contains("Too many authentication failures")) {
            return ConnectionException.needingUser(Text.of("connection.sshDenied", host), errors);
        }
        return new ConnectionException(
                errors.contains("Could not resolve hostname")
                        ? Text.of("connection.unknownHost", host)
                        : Text.of("connection.sshFailed", host, errors.lines().reduce("", (earlier, later) -> later)),
                errors);
    }

    private Text remoteProblem(int exitStatus, String errors) {
        String host = endpoint.host();
        if (exitStatus == 127) {
            return Text.of("connection.sshNoProxy", host);
        }
        return errors.contains("Permission denied")
                ? Text.of("connection.sshSocketDenied", host)
                : Text.of("connection.sshNoDaemon", host);
    }
}
