package org.virtloom.connection.transport;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.login.Askpass;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;

/** Builds the ssh command line. Nothing from a URI can become an ssh option or shell code. */
final class SshCommand {
    // ssh hands the user name to ProxyCommand and Match exec unquoted.
    private static final Pattern USER = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.@+\\\\-]*");

    private static final Pattern PLAIN_PATH = Pattern.compile("[^\"\\\\$\\p{Cntrl}]+");

    private SshCommand() {}

    static List<String> toDaemon(Endpoint endpoint) {
        return running(endpoint, script(endpoint), List.of());
    }

    /** Logs in as for the daemon, and runs a shell script. */
    static List<String> running(Endpoint endpoint, String script, List<String> moreOptions) {
        LibvirtUri uri = endpoint.uri();
        List<String> command = new ArrayList<>(List.of(uri.parameter("command").orElse("ssh")));
        if (uri.port() != 0) {
            command.addAll(List.of("-p", Integer.toString(uri.port())));
        }
        if (!uri.user().isEmpty()) {
            if (!USER.matcher(uri.user()).matches()) {
                throw new ConnectionException(Text.of("connection.sshUser", uri.user()));
            }
            command.addAll(List.of("-l", uri.user()));
        }
        uri.parameter("keyfile").ifPresent(file -> command.addAll(List.of("-i", file)));
        command.addAll(List.of("-T", "-e", "none"));
        Stream.concat(options(endpoint).stream(), moreOptions.stream())
                .forEach(option -> command.addAll(List.of("-o", option)));
        // The login shell can be any shell, so it is used only to start sh.
        command.addAll(List.of("--", endpoint.host(), "sh -c " + ShellWords.quote(script)));
        return command;
    }

    /** Whether ssh cannot prompt the user. */
    static boolean isUnattended(Endpoint endpoint) {
        Credentials credentials = endpoint.credentials();
        return credentials.isOnTerminal()
                ? endpoint.uri().isSet("no_tty")
                : !credentials.canAsk() || !Askpass.isPossible(endpoint.environment());
    }

    private static List<String> options(Endpoint endpoint) {
        LibvirtUri uri = endpoint.uri();
        List<String> options = new ArrayList<>();
        if (isUnattended(endpoint)) {
            options.add("BatchMode=yes");
        }
        // Not "no", which would let a changed key through.
        if (uri.isInsecure()) {
            options.add("StrictHostKeyChecking=accept-new");
        }
        uri.parameter("known_hosts").ifPresent(file -> {
            if (!PLAIN_PATH.matcher(file).matches()) {
                throw new ConnectionException(Text.of("connection.sshParameter", "known_hosts", file));
            }
            options.add("UserKnownHostsFile=\"" + file.replace("%", "%%") + "\"");
        });
        uri.parameter("sshauth")
                .ifPresent(methods -> options.add("PreferredAuthentications="
                        + Stream.of(methods.split(",", -1))
                                .map(SshCommand::method)
                                .distinct()
                                .collect(Collectors.joining(","))));
        return options;
    }

    private static String method(String libvirts) {
        return switch (libvirts) {
            case "agent", "privkey" -> "publickey";
            case "password", "keyboard-interactive" -> libvirts;
            default -> throw new ConnectionException(Text.of("connection.sshParameter", "sshauth", libvirts));
        };
    }

    private static String script(Endpoint endpoint) {
        LibvirtUri uri = endpoint.uri();
        String helper = "exec virt-ssh-helper " + (endpoint.readOnly() ? "-r " : "") + "-- "
                + ShellWords.quote(uri.remoteName());
        // The helper picks the socket itself, so it would ignore a chosen one.
        boolean chosen =
                uri.parameter("socket").isPresent() || uri.parameter("netcat").isPresent();
        return switch (endpoint.proxy()) {
            case NATIVE -> helper;
            case NETCAT -> netcat(endpoint);
            case AUTO ->
                chosen
                        ? netcat(endpoint)
                        : "if command -v virt-ssh-helper >/dev/null 2>&1; then " + helper + "; fi; " + netcat(endpoint);
        };
    }

    private static String netcat(Endpoint endpoint) {
        LibvirtUri uri = endpoint.uri();

        String standard = uri.path().equals("/session")
                ? "\"${XDG_RUNTIME_DIR:-$HOME/.cache}\"/libvirt/libvirt-sock"
                : "/var/run/libvirt/libvirt-sock" + (endpoint.readOnly() ? "-ro" : "");
        String socket = uri.parameter("socket")
                .map(path -> ShellWords.quote(notAnOption(path)))
                .orElse(standard);
        return netcatTo(endpoint, "-U " + socket);
    }

    /** {@code target} is netcat's arguments, already quoted. */
    static String netcatTo(Endpoint endpoint, String target) {
        String program =
                ShellWords.quote(notAnOption(endpoint.uri().parameter("netcat").orElse("nc")));
        // A netcat that supports -q keeps running after we disconnect, unless that option is given.
        return "quit=; case $(" + program + " -q 2>&1 </dev/null) in *\"requires an argument\"*) quit=-q0;; esac; exec "
                + program + " $quit " + target;
    }

    static String notAnOption(String path) {
        return path.startsWith("-") ? "./" + path : path;
    }
}
