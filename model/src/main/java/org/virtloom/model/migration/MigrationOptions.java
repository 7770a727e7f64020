package org.virtloom.model.migration;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.HostNames;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlNumbers;

/**
 * How a machine is to be moved. An option that libvirt would reject together with the others has an obstacle, and
 * counts as not set.
 *
 * @param values checked text for each option; a switch is on when its text is not empty
 * @param chosenCopies the path on the destination for each disk to copy, by the disk's target
 * @param networks what takes the place of a network or bridge on the destination, by its name on the source
 */
public record MigrationOptions(
        Mode mode,
        Method method,
        Map<MigrationOption, String> values,
        Map<String, String> chosenCopies,
        Map<String, NetworkName> networks) {
    /** What the guest does while it moves. */
    public enum Mode {
        LIVE,
        PAUSED,
        /** It is shut down, moved as a machine that is off, and started again. */
        RESTART,
        /** It is shut off already. */
        OFFLINE
    }

    /** Whether Virtloom or the source host connects to the destination, and how the data travels. */
    public enum Method {
        MANAGED,
        PEER_TO_PEER,
        TUNNELLED
    }

    /** The initial options when many machines are moved at once. */
    public static final MigrationOptions UNCHOSEN =
            new MigrationOptions(Mode.LIVE, Method.MANAGED, Map.of(), Map.of(), Map.of());

    private static final String ON = "on";

    /** The default options: the machine arrives on the destination as it was, and is removed from the source. */
    public static MigrationOptions safeFor(Domain domain, LibvirtUri source, LibvirtUri destination) {
        return UNCHOSEN.with(domain.state().isActive() ? Mode.LIVE : Mode.OFFLINE)
                .with(MigrationOption.KEEP_DEFINED, domain.persistent() ? ON : "")
                .with(MigrationOption.UNDEFINE_SOURCE, domain.persistent() ? ON : "")
                .with(MigrationOption.PEER_URI, destination.toString())
                .with(MigrationOption.ADDRESS, likelyAddress(source.host(), destination.host()));
    }

    public MigrationOptions with(MigrationOption option, String value) {
        Map<MigrationOption, String> changed = new HashMap<>(values);
        changed.put(option, value.strip());
        return new MigrationOptions(mode, method, Map.copyOf(changed), chosenCopies, networks);
    }

    public MigrationOptions with(MigrationOption option) {
        return with(option, ON);
    }

    public MigrationOptions with(Mode other) {
        return new MigrationOptions(other, method, values, chosenCopies, networks);
    }

    public MigrationOptions with(Method other) {
        return new MigrationOptions(mode, other, values, chosenCopies, networks);
    }

    /** Applies the options that were chosen for many machines at once. A shut-off machine still moves offline. */
    public MigrationOptions adopting(MigrationOptions shared) {
        Map<MigrationOption, String> merged = new HashMap<>(values);
        shared.values.forEach(
                (option, value) -> merged.merge(option, value, (own, common) -> common.isEmpty() ? own : common));
        return new MigrationOptions(
                        mode == Mode.OFFLINE ? mode : shared.mode,
                        shared.method,
                        Map.copyOf(merged),
                        chosenCopies,
                        networks)
                .connecting(shared.networks);
    }

    public MigrationOptions copying(Map<String, String> paths) {
        return new MigrationOptions(mode, method, values, new TreeMap<>(paths), networks);
    }

    /** Adds to the networks that are mapped already. */
    public MigrationOptions connecting(Map<String, NetworkName> more) {
        Map<String, NetworkName> merged = new TreeMap<>(networks);
        merged.putAll(more);
        return new MigrationOptions(mode, method, values, chosenCopies, merged);
    }

    /** What an interface on this network or bridge is connected to on the destination. */
    public NetworkName networkFor(NetworkName own) {
        return networks.getOrDefault(own.name(), own);
    }

    public boolean has(MigrationOption option) {
        return !text(option).isEmpty();
    }

    public String text(MigrationOption option) {
        if (option == MigrationOption.KEEP_DEFINED && isOffline()) {
            return ON;
        }
        return obstacle(option).isEmpty() ? values.getOrDefault(option, "") : "";
    }

    /** 0 when it is not set. */
    public long number(MigrationOption option) {
        return XmlNumbers.whole(text(option)).orElse(0L);
    }

    public Map<String, String> copies() {
        return copyObstacle().isEmpty() ? chosenCopies : Map.of();
    }

    /**
     * Whether the machine is off while it moves. Virtloom then copies its files, and does not use libvirt's migration.
     */
    public boolean isOffline() {
        return mode == Mode.OFFLINE || mode == Mode.RESTART;
    }

    /** Whether Virtloom drives the migration, and so must keep running until it ends. */
    public boolean isManaged() {
        return method == Method.MANAGED || isOffline();
    }

    /** Where the source sends the memory; empty leaves it to the destination. */
    public String dataUri() {
        String host = bareAddress();
        return host.isEmpty()
                ? ""
                : "tcp://" + HostNames.bracketed(host)
                        + (has(MigrationOption.PORT) ? ":" + number(MigrationOption.PORT) : "");
    }

    /** If the data is sent to a loopback address, the destination needs to listen only on that address. */
    public String listenAddress() {
        return isLoopback(bareAddress()) ? bareAddress() : "";
    }

    public Text copyObstacle() {
        return tunnelled();
    }

    /** Why an option cannot be chosen beside the others; empty when it can. */
    public Text obstacle(MigrationOption option) {
        return switch (option) {
            case NEW_NAME, REPLACE_OLD_COPY, REMEMBER_HOME -> Text.NONE;
            case DELETE_OLD_COPY -> unless(has(MigrationOption.UNDEFINE_SOURCE), Text.of("migration.not.stillDefined"));
            case KEEP_DEFINED -> unless(!isOffline(), Text.of("migration.not.optional"));
            case UNDEFINE_SOURCE ->
                unless(has(MigrationOption.KEEP_DEFINED), Text.of("migration.not.undefinedEverywhere"));
            case INCREMENTAL -> first(copyObstacle(), unless(!copies().isEmpty(), Text.of("migration.not.copying")));
            case PEER_URI -> unless(!isManaged(), Text.of("migration.not.managed"));
            case ADDRESS, TLS -> first(offline(), tunnelled());
            case PORT ->
                first(offline(), tunnelled(), unless(has(MigrationOption.ADDRESS), Text.of("migration.not.address")));
            case BANDWIDTH, COMPRESS, UNSAFE -> offline();
            case DOWNTIME, AUTO_CONVERGE -> notLive();
            case POST_COPY -> first(notLive(), tunnelled());
            case CONNECTIONS ->
                first(
                        offline(),
                        tunnelled(),
                        unless(
                                !has(MigrationOption.POST_COPY) && !has(MigrationOption.COMPRESS),
                                Text.of("migration.not.parallel")));
        };
    }

    // libvirt's default is the destination's own host name, which often does not resolve. But the name in the URI is
    // not always usable either: without a dot it may be an ssh alias, and a loopback address is valid only on this
    // computer.
    private static String likelyAddress(String source, String destination) {
        boolean usable = isLoopback(destination)
                ? isLoopback(source) || source.isEmpty()
                : destination.contains(".") || destination.contains(":");
        return usable ? destination : "";
    }

    private static boolean isLoopback(String host) {
        return host.matches("localhost|127(\\.\\d+){3}|\\[?::1]?");
    }

    private String bareAddress() {
        return text(MigrationOption.ADDRESS).replaceAll("[\\[\\]]", "");
    }

    private Text offline() {
        return unless(!isOffline(), Text.of("migration.not.offline"));
    }

    private Text notLive() {
        return unless(mode == Mode.LIVE, Text.of("migration.not.live"));
    }

    private Text tunnelled() {
        return unless(method != Method.TUNNELLED || isOffline(), Text.of("migration.not.tunnelled"));
    }

    private static Text unless(boolean fine, Text obstacle) {
        return fine ? Text.NONE : obstacle;
    }

    private static Text first(Text... obstacles) {
        return Stream.of(obstacles).filter(text -> !text.isEmpty()).findFirst().orElse(Text.NONE);
    }
}
