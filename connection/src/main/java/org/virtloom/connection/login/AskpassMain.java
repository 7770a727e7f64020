package org.virtloom.connection.login;

import java.io.DataOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;

/** The program that ssh runs to ask something. It passes the prompt to {@link Askpass}, and prints the answer. */
public final class AskpassMain {
    static final String SOCKET_VARIABLE = "VIRTLOOM_ASKPASS";

    private AskpassMain() {}

    public static void main(String[] arguments) throws IOException {
        try (SocketChannel channel =
                SocketChannel.open(UnixDomainSocketAddress.of(System.getenv().getOrDefault(SOCKET_VARIABLE, "")))) {
            DataOutputStream out = new DataOutputStream(Channels.newOutputStream(channel));
            out.writeUTF(arguments.length == 0 ? "" : arguments[0]);
            out.writeUTF(System.getenv().getOrDefault("SSH_ASKPASS_PROMPT", ""));
            byte[] answer = Channels.newInputStream(channel).readAllBytes();
            System.out.writeBytes(answer);
            System.out.flush();
            System.exit(answer.length == 0 ? 1 : 0);
        }
    }
}
