package org.virtloom.model.guest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.virtloom.model.network.Ip;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.HostNames;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;

/**
 * How ssh reaches a guest. The address is a number and the names are checked, so nothing that a guest or a URI says can
 * become an option or shell code.
 *
 * @param user empty leaves it to ssh
 * @param jump the host to go through, as {@code ssh -J} takes it; empty for none
 */
public record SshLogin(Ip address, String user, String jump) {
    private static final Pattern USER = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.@+-]*");
    private static final Pattern HOST = Pattern.compile("\\w[\\w.-]*|[\\p{XDigit}:.]+");
    private static final Pattern OWN_LINK_ONLY = Pattern.compile("127\\..*|169\\.254\\..*|0\\..*|::1?|fe[89ab].:.*");

    /** {@code through} is the URI of the machine's host, if that is to be the jump host. */
    public static SshLogin of(Ip address, String user, Optional<LibvirtUri> through) throws InputException {
        return new SshLogin(address, checkedUser(user.strip()), through.isPresent() ? jumpTo(through.get()) : "");
    }

    /** Those of a guest's addresses that another computer can use: IPv4 first, and otherwise in the order given. */
    public static List<Ip> usable(List<GuestAddress> addresses) {
        return addresses.stream()
                .flatMap(known -> Ip.read(known.address()).stream())
                .filter(ip -> !OWN_LINK_ONLY.matcher(ip.toString()).matches())
                .distinct()
                .sorted(Comparator.comparing(Ip::v6))
                .toList();
    }

    /** Whether a host is another computer, so that its virtual networks cannot be reached from this one. */
    public static boolean isRemote(LibvirtUri host) {
        // An ssh port on localhost is usually a tunnel to another computer.
        return !host.host().isEmpty()
                && (!host.host().matches("(?i)localhost|127(\\.\\d+){3}|::1") || (usesSsh(host) && host.port() != 0));
    }

    public List<String> command() {
        List<String> words = new ArrayList<>(List.of("ssh"));
        if (!jump.isEmpty()) {
            words.addAll(List.of("-J", jump));
        }
        if (!user.isEmpty()) {
            words.addAll(List.of("-l", user));
        }
        words.add(address.toString());
        return words;
    }

    /** An ssh: link for the desktop to open. Empty if a jump host is needed, which such a link cannot name. */
    public Optional<String> link() {
        return jump.isEmpty()
                ? Optional.of(new LibvirtUri("ssh", Optional.empty(), user, address.toString(), 0, "", List.of(), "")
                        .toString())
                : Optional.empty();
    }

    // With a transport other than ssh, the URI's user and port are libvirt's, so they are not passed to ssh.
    private static String jumpTo(LibvirtUri host) throws InputException {
        if (!HOST.matcher(host.host()).matches()) {
            throw new InputException(Text.of("overview.ssh.badHost", host.host()));
        }
        boolean ssh = usesSsh(host);
        return (ssh && !host.user().isEmpty() ? checkedUser(host.user()) + "@" : "")
                + HostNames.bracketed(host.host())
                + (ssh && host.port() != 0 ? ":" + host.port() : "");
    }

    private static boolean usesSsh(LibvirtUri host) {
        return Set.of(Transport.SSH, Transport.LIBSSH, Transport.LIBSSH2).contains(host.transport());
    }

    private static String checkedUser(String name) throws InputException {
        if (!name.isEmpty() && !USER.matcher(name).matches()) {
            throw new InputException(Text.of("overview.ssh.badUser", name));
        }
        return name;
    }
}
