package org.virtloom.connection.transport;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.BiFunction;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.login.Askpass;

/** A link over ssh whose prompts go to the user. The first byte from the host shows that the login worked. */
final class PromptingLink implements Link {
    private final Askpass askpass;
    private final ProcessLink ssh;

    PromptingLink(Askpass askpass, ProcessBuilder builder, BiFunction<Integer, String, ConnectionException> explain)
            throws IOException {
        this.askpass = askpass;
        builder.environment().putAll(askpass.variables());
        try {
            ssh = new ProcessLink(builder, explain);
        } catch (IOException e) {
            askpass.close();
            throw e;
        }
        askpass.serve(ssh::close);
    }

    @Override
    public InputStream input() {
        return new FilterInputStream(ssh.input()) {
            private boolean loggedIn;

            @Override
            public int read() throws IOException {
                int unit = super.read();
                note(unit >= 0);
                return unit;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                note(count > 0);
                return count;
            }

            private void note(boolean heard) {
                if (heard && !loggedIn) {
                    loggedIn = true;
                    askpass.succeeded();
                }
            }
        };
    }

    @Override
    public OutputStream output() {
        return ssh.output();
    }

    @Override
    public Optional<ConnectionException> diagnose() {
        return ssh.diagnose();
    }

    @Override
    public void close() {
        ssh.close();
        askpass.close();
    }
}
