package org.virtloom.ui.host.storage;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.storage.ChangePool;
import org.virtloom.connection.operation.storage.CreatePool;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that defines, builds and starts a pool. */
public final class NewPoolForm {
    private final HostScope scope;
    private final Field name;
    private final Field type;
    private final Field server;
    private final Field export;
    private final Field target;
    private final Field group;
    private final Field cephPool;
    private final Field device;
    private final Field format;
    private final Field folder;
    private final Field user;
    private final Field secret;
    private final Field autostart = Inputs.autostart();

    private NewPoolForm(HostScope scope, List<PoolType> types, Predicate<String> taken) {
        this.scope = scope;
        name = Inputs.name("", taken)
                .check(text -> Inputs.require(NewPool.nameObstacle(text).isEmpty(), NewPool.nameObstacle(text)));
        type = Inputs.choice("type", Messages.get("storage.type"), types, kind -> Messages.of("storage.kind", kind));
        server = Inputs.text("server", Messages.get("storage.server"), "")
                .required()
                .shownWhen(type.isAnyOf("NETFS", "ISCSI", "RBD"));
        export = findable("export", Messages.get("storage.export"), PoolType.NETFS, PoolSource::folder)
                .check(HostPaths::parse)
                .shownWhen(type.isAnyOf("NETFS"));
        target = findable(
                        "target",
                        Messages.get("storage.target"),
                        PoolType.ISCSI,
                        source -> String.join(" ", source.devices()))
                .shownWhen(type.isAnyOf("ISCSI"));
        group = findable("group", Messages.get("storage.group"), PoolType.LOGICAL, PoolSource::name)
                .shownWhen(type.isAnyOf("LOGICAL"));
        cephPool = Inputs.text("source-name", Messages.get("storage.sourceName"), "")
                .required()
                .shownWhen(type.isAnyOf("RBD", "ZFS"));
        format = Inputs.flag("format", Messages.get("storage.formatDevice"), false)
                .shownWhen(type.isAnyOf("FS", "LOGICAL", "ZFS"));
        device = Inputs.text("device", Messages.get("storage.device"), "")
                .hint("/dev/sdb1")
                .required()
                .check(HostPaths::requireAbsolute)
                .shownWhen(Bindings.createBooleanBinding(
                        () -> type.text().equals("FS") || formats(), type.value(), format.value(), format.shown()));
        folder = Inputs.text("folder", Messages.get("storage.folder"), "")
                .required()
                .check(HostPaths::requireAbsolute)
                .shownWhen(type.isAnyOf("DIR", "FS", "NETFS"));
        user = Inputs.text("user", Messages.get("storage.user"), "")
                .hint(Messages.get("storage.userHint"))
                .shownWhen(type.isAnyOf("ISCSI", "RBD"));
        secret = new Field("secret", Messages.get("storage.secret"), Field.Kind.CHOICE, "")
                .required()
                .hint(Messages.get("storage.secretHint"))
                .shownWhen(Bindings.createBooleanBinding(
                        () -> user.isOn() && user.shown().getValue(), user.value(), user.shown()));
        secret.shown().subscribe((before, shown) -> offerSecrets());
        // The session daemon cannot write below /var.
        if (scope.host().uri().filter(uri -> uri.path().equals("/session")).isEmpty()) {
            Inputs.derive(folder, name, text -> text.isEmpty() ? "" : "/var/lib/libvirt/" + text);
        }
    }

    /** Asks the host which kinds it supports, and then the user. */
    public static void open(HostScope scope, Predicate<String> taken, Consumer<String> created) {
        scope.read(
                Text.of("storage.newPoolTitle"),
                StorageQueries.poolTypes(),
                types -> scope.prompts().fill(new NewPoolForm(scope, types, taken).form(created)));
    }

    private FormViewModel form(Consumer<String> created) {
        return new FormViewModel(
                Messages.get("storage.newPoolTitle"),
                "",
                Messages.get("resources.create"),
                List.of(
                        name, type, server, export, target, group, cephPool, format, device, folder, user, secret,
                        autostart),
                () -> {
                    NewPool pool = wanted();
                    // Ticking the box is the consent to format.
                    return scope.submit(
                            new CreatePool(scope.connection(), pool, formats(), autostart.isOn()),
                            Accepted.shown(List.of(ChangePool.FORMATS)),
                            () -> created.accept(pool.name()));
                });
    }

    private boolean formats() {
        return format.isOn() && format.shown().getValue();
    }

    private NewPool wanted() {
        List<String> devices = Stream.of(Inputs.entered(device), Inputs.entered(target))
                .filter(path -> !path.isEmpty())
                .toList();
        return new NewPool(
                name.text(),
                PoolType.valueOf(type.text()),
                Inputs.entered(folder),
                new PoolSource(
                        Inputs.entered(server),
                        Inputs.entered(export),
                        Inputs.entered(group) + Inputs.entered(cephPool),
                        devices),
                Inputs.entered(user),
                Inputs.entered(secret));
    }

    private void offerSecrets() {
        scope.read(
                Text.of("storage.newPoolTitle"),
                HostQueries.secrets(),
                secrets -> secret.offer(secrets.stream()
                        .map(found -> new Field.Choice(found.uuid().toString(), found.label()))
                        .toList()));
    }

    private Field findable(String id, String label, PoolType kind, Function<PoolSource, String> part) {
        Field field = new Field(id, label, Field.Kind.SUGGESTION, "").required();
        StringProperty outcome = new SimpleStringProperty("");
        field.value().subscribe((before, after) -> outcome.set(""));
        return field.noting(outcome)
                .helpedBy(new Command(
                        "find-" + id,
                        Messages.get("storage.find"),
                        server.value()
                                .map(text -> kind != PoolType.LOGICAL && text.isBlank()
                                        ? Messages.get("storage.serverFirst")
                                        : ""),
                        () -> {
                            String asked = Inputs.entered(server);
                            outcome.set(Messages.get("storage.searching"));
                            Futures.whenDone(
                                    scope.host().read(StorageQueries.sources(kind, asked)),
                                    scope.ui(),
                                    found -> {
                                        List<String> names =
                                                found.stream().map(part).toList();
                                        field.offer(names.stream()
                                                .map(Field.Choice::of)
                                                .toList());
                                        names.stream()
                                                .findFirst()
                                                .filter(first -> !field.isOn())
                                                .ifPresent(field.value()::set);
                                        outcome.set(
                                                names.isEmpty()
                                                        ? Messages.get("storage.noneFound")
                                                        : Messages.get("storage.found", Listing.of(names)));
                                    },
                                    failure -> outcome.set(
                                            Failures.of(failure).cause().toString()));
                        }));
    }
}
