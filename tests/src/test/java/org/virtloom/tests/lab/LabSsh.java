package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An sshd on loopback in front of a lab host, and an ssh command that knows only the lab's own config. */
public final class LabSsh implements AutoCloseable {
    private final LabHost host;
    private final Path folder;
    private final int port = Commands.freePort();
    private final Process server;

    public LabSsh(LabHost host) throws IOException {
        this(host, "");
    }

    /** A {@code password} is root's for this server alone, which sees a shadow file of its own. */
    public LabSsh(LabHost host, String password) throws IOException {
        this.host = host;
        folder = Files.createTempDirectory(host.folder(), "ssh");
        for (String key : List.of("host", "user", "stranger")) {
            Commands.output(
                    "ssh-keygen",
                    "-q",
                    "-t",
                    "ed25519",
                    "-N",
                    "",
                    "-f",
                    folder.resolve(key).toString());
        }
        trust("host");
        Files.writeString(folder.resolve("config"), """
                UserKnownHostsFile %s/known_hosts
                GlobalKnownHostsFile /dev/null
                IdentitiesOnly yes
                IdentityAgent none
                """.formatted(folder));
        Files.writeString(folder.resolve("ssh"), "#!/bin/sh\nexec ssh -F " + folder + "/config \"$@\"\n")
                .toFile()
                .setExecutable(true);
        List<String> command = new ArrayList<>();
        if (Lab.ROOT) {
            // As root, sshd wants /run/sshd; and virt-ssh-helper must find the lab's daemon, never the machine's.
            String prepare = "mount -t tmpfs -o mode=755 lab /run && mkdir /run/sshd && ln -s "
                    + host.socket().getParent() + " /run/libvirt && mount --bind " + folder
                    + "/shadow /etc/shadow && exec \"$@\"";
            Files.writeString(
                    folder.resolve("shadow"),
                    "root:%s:19000:0:99999:7:::\n"
                            .formatted(
                                    password.isEmpty() ? "*" : Commands.output("openssl", "passwd", "-6", password)));
            command.addAll(List.of("unshare", "--mount", "sh", "-c", prepare, "sh"));
        }
        command.addAll(List.of("/usr/sbin/sshd", "-D", "-e", "-f", "/dev/null", "-h", folder + "/host"));
        Stream.of(
                        "ListenAddress=127.0.0.1:" + port,
                        "AuthorizedKeysFile=" + folder + "/user.pub",
                        "StrictModes=no",
                        "PidFile=none",
                        "PasswordAuthentication=" + (password.isEmpty() ? "no" : "yes"),
                        "PermitRootLogin=yes",
                        "KbdInteractiveAuthentication=no",
                        "SetEnv=LIBVIRT_AUTOSTART=0 HOME=" + folder + " XDG_RUNTIME_DIR="
                                + host.folder().resolve("run"))
                .forEach(option -> command.addAll(List.of("-o", option)));
        server = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Waits.await().until(() -> Commands.listens(port));
    }

    /** A URI that logs in with the right key; {@code more} are further parameters, each starting with an ampersand. */
    public String uri(String more) {
        return "qemu+ssh://%s@127.0.0.1:%d/session?command=%s/ssh&keyfile=%3$s/user%s"
                .formatted(System.getProperty("user.name"), port, folder, more);
    }

    public String netcatUri() {
        return uri("&proxy=netcat&socket=" + host.socket());
    }

    /** Makes the client connect through a jump host. */
    public void behind(LabSsh jump) throws IOException {
        Files.writeString(
                folder.resolve("known_hosts"),
                Files.readString(jump.folder.resolve("known_hosts")),
                StandardOpenOption.APPEND);
        Files.writeString(
                folder.resolve("config"),
                "Host jump\nHostName 127.0.0.1\nPort %d\nIdentityFile %s/user\nHost 127.0.0.1\nProxyJump jump\n"
                        .formatted(jump.port, jump.folder),
                StandardOpenOption.APPEND);
    }

    public long logins() throws IOException {
        return Files.readString(folder.resolve("log"))
                .lines()
                .filter(line -> line.startsWith("Accepted"))
                .count();
    }

    /** Locks the user's key. */
    public void setPassphrase(String passphrase) {
        Commands.output("ssh-keygen", "-q", "-p", "-P", "", "-N", passphrase, "-f", folder + "/user");
    }

    public long refusals() throws IOException {
        return Files.readString(folder.resolve("log"))
                .lines()
                .filter(line -> line.startsWith("Failed password"))
                .count();
    }

    public Path strangersKey() {
        return folder.resolve("stranger");
    }

    /** Makes the client expect this key of the host: {@code host} is the true one, {@code stranger} another. */
    public void trust(String key) throws IOException {
        Files.writeString(
                folder.resolve("known_hosts"),
                "[127.0.0.1]:" + port + " " + Files.readString(folder.resolve(key + ".pub")));
    }

    public void forgetHost() throws IOException {
        Files.writeString(folder.resolve("known_hosts"), "");
    }

    @Override
    public void close() {
        Commands.end(server.toHandle());
    }
}
