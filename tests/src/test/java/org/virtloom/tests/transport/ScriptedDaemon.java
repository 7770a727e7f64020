package org.virtloom.tests.transport;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Frame;

/** A peer on loopback that answers each call as a test says. */
final class ScriptedDaemon implements AutoCloseable {
    /** Writes whatever is to follow a call, if anything. */
    interface Script {
        void answer(Frame call, OutputStream out) throws IOException;
    }

    private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());

    ScriptedDaemon(Script script) throws IOException {
        Worker.spawn("scripted-daemon", () -> {
            while (!server.isClosed()) {
                try (Socket client = server.accept()) {
                    client.setTcpNoDelay(true);
                    InputStream in = new BufferedInputStream(client.getInputStream());
                    while (!server.isClosed()) {
                        script.answer(Frame.read(in), client.getOutputStream());
                    }
                } catch (IOException hungUp) {
                    continue;
                }
            }
        });
    }

    static void reply(Frame call, int status, byte[] payload, OutputStream out) throws IOException {
        new Frame(
                        new Frame.Header(
                                Frame.REMOTE_PROGRAM,
                                call.header().procedure(),
                                Frame.TYPE_REPLY,
                                call.header().serial(),
                                status),
                        payload)
                .write(out);
    }

    String uri() {
        return "qemu+tcp://127.0.0.1:" + server.getLocalPort() + "/system";
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
