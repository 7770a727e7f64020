package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;

/** A fake USB device in a temporary system root, with a fake usbredirect that lets the test act as the device. */
public final class LabUsb {
    private static final int HELLO = 0;
    private static final int CONNECT = 1;
    private static final int INTERFACES = 4;
    private static final int ENDPOINTS = 5;
    private static final int CONTROL = 100;

    private final Path root;

    public LabUsb(Path root) throws IOException {
        this.root = root;
        list(
                "1-2",
                Map.of("idVendor", "1234", "idProduct", "abcd", "busnum", "1", "devnum", "7", "product", "Lab_stick"));
        list(
                "usb1",
                Map.of("idVendor", "1d6b", "idProduct", "0002", "busnum", "1", "devnum", "1", "bDeviceClass", "09"));
    }

    public void install() throws IOException {
        Files.writeString(
                        root.resolve("usbredirect"),
                        "#!/bin/sh\necho $$ \"$@\" >\"$0.new\"; mv \"$0.new\" \"$0.started\"; exec sleep 600\n")
                .toFile()
                .setExecutable(true);
    }

    public void grantRights() throws IOException {
        Files.createFile(
                Files.createDirectories(root.resolve("dev/bus/usb/001")).resolve("007"));
    }

    /** The device's end of a redirection. */
    public record Plug(ProcessHandle program, Socket socket) implements AutoCloseable {
        /** Waits until the guest's firmware asks the device for a descriptor. */
        public void awaitRequest() throws IOException {
            while (true) {
                if (read(socket).getKey() == CONTROL) {
                    return;
                }
            }
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }

    /** Greets QEMU, with no capabilities, and plugs in a device that has only its control endpoint. */
    public Plug plug() throws IOException {
        Path started = root.resolve("usbredirect.started");
        Waits.await().until(() -> Files.exists(started));
        String[] words = Files.readString(started).strip().split("[ :]");
        Files.delete(started);
        assertThat(words).containsSequence("--device", "1234", "abcd", "--to", "127.0.0.1");
        Socket socket = new Socket(words[5], Integer.parseInt(words[6]));
        socket.setSoTimeout((int) Waits.LIMIT.toMillis());
        Map.Entry<Integer, byte[]> hello = read(socket);
        assertThat(hello.getKey()).isEqualTo(HELLO);
        assertThat(new String(hello.getValue(), StandardCharsets.ISO_8859_1)).startsWith("qemu usb-redir");
        write(socket, HELLO, new byte[68]);
        write(socket, INTERFACES, new Outgoing(0).s32(1).bytes(new byte[128]).body());
        byte[] endpoints = new byte[96];
        Arrays.fill(endpoints, 1, 16, (byte) 0xff);
        Arrays.fill(endpoints, 17, 32, (byte) 0xff);
        write(socket, ENDPOINTS, endpoints);
        write(socket, CONNECT, new Outgoing(0).s32(1).u16(0x1234).u16(0xabcd).body());
        return new Plug(ProcessHandle.of(Long.parseLong(words[0])).orElseThrow(), socket);
    }

    private static void write(Socket socket, int type, byte[] body) throws IOException {
        socket.getOutputStream()
                .write(new Outgoing(0)
                        .s32(type)
                        .s32(body.length)
                        .s32(0)
                        .bytes(body)
                        .body());
    }

    private static Map.Entry<Integer, byte[]> read(Socket socket) throws IOException {
        Incoming header = new Incoming(0, socket.getInputStream().readNBytes(12), 0, 12);
        return Map.entry(header.s32(), socket.getInputStream().readNBytes(header.s32()));
    }

    private void list(String name, Map<String, String> values) throws IOException {
        Path folder = Files.createDirectories(root.resolve("sys/bus/usb/devices/" + name));
        for (Map.Entry<String, String> value : values.entrySet()) {
            Files.writeString(folder.resolve(value.getKey()), value.getValue() + "\n");
        }
    }
}
