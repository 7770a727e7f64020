package org.virtloom.ui.host.connections;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.conf.Alias;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.settings.SavedConnection;

/** Adding or editing a connection, from fields or from a pasted URI or alias. */
public final class ConnectionFormViewModel {
    /** How the connection is described. */
    public enum Method {
        SSH,
        LOCAL,
        TLS,
        TCP,
        TEXT
    }

    /** The daemon's driver, and which of its instances. */
    public enum Hypervisor {
        QEMU("qemu", "/system"),
        QEMU_SESSION("qemu", "/session"),
        XEN("xen", "/system"),
        LXC("lxc", "/system");

        private final String driver;
        private final String path;

        Hypervisor(String driver, String path) {
            this.driver = driver;
            this.path = path;
        }
    }

    /** The result of the form so far: a target and its URI, or what is missing or wrong. */
    public record Preview(Optional<String> target, String uri, Tone tone, String remark) {}

    final ObjectProperty<Method> method = new SimpleObjectProperty<>(Method.SSH);
    final ObjectProperty<Hypervisor> hypervisor = new SimpleObjectProperty<>(Hypervisor.QEMU);
    final StringProperty host = new SimpleStringProperty("");
    final StringProperty user = new SimpleStringProperty("");
    final StringProperty port = new SimpleStringProperty("");
    final StringProperty keyFile = new SimpleStringProperty("");
    final StringProperty pkiPath = new SimpleStringProperty("");
    final StringProperty text = new SimpleStringProperty("");
    final StringProperty name = new SimpleStringProperty("");
    final BooleanProperty autoConnect = new SimpleBooleanProperty(true);
    final BooleanProperty readOnly = new SimpleBooleanProperty();

    private final FleetViewModel fleet;
    private final Optional<HostViewModel> edited;
    private final Consumer<String> onSaved;
    private final ObservableValue<Preview> preview =
            Bindings.createObjectBinding(this::evaluate, method, hypervisor, host, user, port, keyFile, pkiPath, text);

    private ConnectionFormViewModel(FleetViewModel fleet, Optional<HostViewModel> edited, Consumer<String> onSaved) {
        this.fleet = fleet;
        this.edited = edited;
        this.onSaved = onSaved;
    }

    static ConnectionFormViewModel forNew(FleetViewModel fleet, Consumer<String> onSaved) {
        return new ConnectionFormViewModel(fleet, Optional.empty(), onSaved);
    }

    static ConnectionFormViewModel forHost(FleetViewModel fleet, HostViewModel host, Consumer<String> onSaved) {
        ConnectionFormViewModel form = new ConnectionFormViewModel(fleet, Optional.of(host), onSaved);
        SavedConnection connection = host.entry().connection();
        form.name.set(connection.name());
        form.autoConnect.set(connection.autoConnect());
        form.readOnly.set(connection.readOnly());
        form.text.set(connection.target());
        host.entry().uri().ifPresent(form::fillFields);
        // Use the separate fields only if they can express the whole target.
        if (form.isTargetFixed() || !form.evaluate().target().equals(Optional.of(connection.target()))) {
            form.method.set(Method.TEXT);
        }
        return form;
    }

    public boolean isNew() {
        return edited.isEmpty();
    }

    /**
     * Aliases and the default URI come from libvirt's configuration, so only their name and settings can be edited
     * here.
     */
    public boolean isTargetFixed() {
        return edited.map(HostViewModel::entry)
                .filter(entry -> entry.origin() == HostEntry.Origin.ALIAS || entry.isDefault())
                .isPresent();
    }

    public ObservableValue<Preview> preview() {
        return preview;
    }

    /**
     * A pasted URI can name any program to run, so the user must confirm it. An alias is trusted, since the user wrote
     * it.
     */
    public void save(Prompts prompts, Runnable close) {
        evaluate().target().ifPresent(target -> {
            Runnable save = () -> {
                close.run();
                store(target);
            };
            programOf(target)
                    .filter(unused -> fleet.host(target).isEmpty())
                    .ifPresentOrElse(
                            program -> prompts.confirm(
                                    new Prompts.Question(
                                            Messages.get("hosts.form.runTitle", program),
                                            Messages.get("hosts.form.runText"),
                                            Messages.get("hosts.form.runButton")),
                                    save),
                            save);
        });
    }

    private static Optional<String> programOf(String target) {
        try {
            return LibvirtUri.parse(target).parameter("command");
        } catch (InputException anAlias) {
            return Optional.empty();
        }
    }

    private void store(String target) {
        boolean connect = edited.map(HostViewModel::isOpen).orElse(true);
        fleet.save(
                edited.map(known -> known.entry().target()).orElse(target),
                new SavedConnection(target, name.get().strip(), autoConnect.get(), readOnly.get()));
        onSaved.accept(target);
        fleet.host(target).filter(saved -> connect).ifPresent(HostViewModel::connect);
    }

    private void fillFields(LibvirtUri uri) {
        method.set(
                switch (uri.transport()) {
                    case UNIX -> Method.LOCAL;
                    case TCP -> Method.TCP;
                    case TLS -> Method.TLS;
                    default -> Method.SSH;
                });
        Stream.of(Hypervisor.values())
                .filter(kind -> kind.driver.equals(uri.driver()) && kind.path.equals(uri.path()))
                .forEach(hypervisor::set);
        host.set(uri.host());
        user.set(uri.user());
        port.set(uri.port() == 0 ? "" : Integer.toString(uri.port()));
        keyFile.set(uri.parameter("keyfile").orElse(""));
        pkiPath.set(uri.parameter("pkipath").orElse(""));
    }

    private Preview evaluate() {
        if (method.get() == Method.TEXT
                ? text.get().isBlank()
                : method.get() != Method.LOCAL && host.get().isBlank()) {
            return new Preview(
                    Optional.empty(),
                    "",
                    Tone.NEUTRAL,
                    method.get() == Method.TEXT
                            ? Messages.get("hosts.form.needText")
                            : Messages.get("hosts.form.needHost"));
        }
        try {
            String target = method.get() == Method.TEXT ? text.get().strip() : composed();
            LibvirtUri uri = fleet.config().resolve(target);
            Optional<HostViewModel> twin = fleet.host(target)
                    .filter(other ->
                            !edited.equals(Optional.of(other)) && other.entry().origin() == HostEntry.Origin.SAVED);
            if (twin.isPresent()) {
                return new Preview(
                        Optional.empty(),
                        uri.toString(),
                        Tone.BAD,
                        Messages.get("hosts.form.duplicate", twin.get().name()));
            }
            String caution = caution(uri);
            String note = Alias.isName(target)
                    ? Messages.get("hosts.form.alias", fleet.config().file())
                    : "";
            return new Preview(
                    Optional.of(target),
                    uri.toString(),
                    caution.isEmpty() ? Tone.NEUTRAL : Tone.WARNING,
                    caution.isEmpty() ? note : caution);
        } catch (InputException e) {
            return new Preview(Optional.empty(), "", Tone.BAD, String.valueOf(e.getMessage()));
        }
    }

    private String composed() throws InputException {
        Hypervisor kind = hypervisor.get();
        if (method.get() == Method.LOCAL) {
            return LibvirtUri.local(kind.driver, kind.path).toString();
        }
        String typed = host.get().strip();
        if (typed.contains("://")) {
            return typed;
        }
        // People paste user@host:port into the host field, and write IPv6 addresses without brackets.
        String authority = typed.matches("[^\\[@]*:[^\\[@]*:.*") ? "[" + typed + "]" : typed;
        if (authority.matches(".*[/?#].*")) {
            throw new InputException(Text.of("uri.badHost", typed));
        }
        boolean ssh = method.get() == Method.SSH;
        LibvirtUri base = LibvirtUri.parse(kind.driver + "+" + Words.of(method.get()) + "://" + authority);
        int chosenPort =
                port.get().isBlank() ? base.port() : LibvirtUri.port(port.get().strip());
        String chosenUser = user.get().isBlank() ? base.user() : user.get().strip();
        List<LibvirtUri.Parameter> parameters = Stream.of(
                        ssh
                                ? new LibvirtUri.Parameter(
                                        "keyfile", keyFile.get().strip())
                                : new LibvirtUri.Parameter(
                                        "pkipath", pkiPath.get().strip()))
                .filter(file -> method.get() != Method.TCP && !file.value().isEmpty())
                .toList();
        return new LibvirtUri(
                        kind.driver,
                        base.statedTransport(),
                        ssh ? chosenUser : "",
                        base.host(),
                        chosenPort,
                        kind.path,
                        parameters,
                        "")
                .toString();
    }

    private static String caution(LibvirtUri uri) {
        if (uri.parameter("command").isPresent()) {
            return Messages.get(
                    "hosts.form.runsCommand", uri.parameter("command").get());
        }
        return uri.isInsecure() ? HostListViewModel.insecurity(uri) : "";
    }
}
