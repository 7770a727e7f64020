package org.virtloom.ui.host.connections;

import java.util.List;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.connections.ConnectionFormViewModel.Hypervisor;
import org.virtloom.ui.host.connections.ConnectionFormViewModel.Method;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Sheet;

/** The form that adds or edits a connection, with a live preview of its URI. */
public final class ConnectionDialog {
    private static final int WIDTH = 520;

    private ConnectionDialog() {}

    public static void show(Dialogs dialogs, ConnectionFormViewModel model) {
        Region methods = Controls.segments(
                "method", List.of(Method.values()), method -> Messages.of("hosts.method", method), model.method);
        Nodes.setShown(methods, !model.isTargetFixed());
        FormGrid form = new FormGrid();
        form.setLeastCaptionWidth(100);
        List<TextField> leading = addFields(form, model);
        form.addField("", Controls.checkBox("form-auto-connect", Messages.get("hosts.autoConnect"), model.autoConnect));
        form.addField("", Controls.checkBox("form-read-only", Messages.get("hosts.form.readOnly"), model.readOnly));

        VBox content = Nodes.styled(new VBox(methods, form, preview(model)), "stack");
        content.setPrefWidth(WIDTH);
        Sheet sheet = dialogs.create(
                model.isNew() ? Messages.get("hosts.form.addTitle") : Messages.get("hosts.form.editTitle"), content);
        sheet.addCancel(Messages.get("common.cancel"));
        Button save = sheet.addDefault(Command.always(
                "save-connection",
                model.isNew() ? Messages.get("hosts.form.addButton") : Messages.get("common.save"),
                () -> model.save(dialogs, sheet::close)));
        save.disableProperty()
                .bind(model.preview().map(preview -> preview.target().isEmpty()));
        sheet.show();
        model.method.subscribe(unused -> leading.stream()
                .filter(field -> field.isVisible() && !field.isDisabled())
                .findFirst()
                .ifPresent(Node::requestFocus));
    }

    /** Returns the fields that can take the first focus, best first. */
    private static List<TextField> addFields(FormGrid form, ConnectionFormViewModel model) {
        ObservableValue<Boolean> remote = using(model, Method.SSH, Method.TLS, Method.TCP);
        ObservableValue<Boolean> ssh = using(model, Method.SSH);
        ObservableValue<Boolean> typed = using(model, Method.TEXT);
        TextField host = field(
                form, "host", Messages.get("hosts.form.host"), Messages.get("hosts.form.hostHint"), model.host, remote);
        field(form, "user", Messages.get("hosts.form.user"), Messages.get("hosts.form.sshHint"), model.user, ssh);
        field(form, "port", Messages.get("hosts.form.port"), Messages.get("hosts.form.portHint"), model.port, remote);
        field(
                form,
                "key-file",
                Messages.get("hosts.form.keyFile"),
                Messages.get("hosts.form.keyHint"),
                model.keyFile,
                ssh);
        field(
                form,
                "pki-path",
                Messages.get("hosts.form.pki"),
                Messages.get("hosts.form.pkiHint"),
                model.pkiPath,
                using(model, Method.TLS));
        TextField text = field(
                form, "uri", Messages.get("hosts.form.text"), Messages.get("hosts.form.textHint"), model.text, typed);
        text.setDisable(model.isTargetFixed());
        form.addField(
                Messages.get("hosts.form.hypervisor"), Nodes.shownWhen(typed.map(shown -> !shown), hypervisor(model)));
        TextField name = field(
                form,
                "name",
                Messages.get("hosts.form.name"),
                Messages.get("hosts.form.nameHint"),
                model.name,
                new SimpleBooleanProperty(true));
        return List.of(host, text, name);
    }

    private static Node hypervisor(ConnectionFormViewModel model) {
        return Controls.choice(
                "hypervisor",
                List.of(Hypervisor.values()),
                kind -> Messages.of("hosts.hypervisor", kind),
                model.hypervisor);
    }

    private static Node preview(ConnectionFormViewModel model) {
        Label uri = Nodes.named("uri-preview", Nodes.paragraph("", "mono"));
        Label remark = Nodes.named("uri-remark", Nodes.paragraph("", "toned"));
        model.preview().subscribe(preview -> {
            uri.setText(preview.uri());
            remark.setText(preview.remark());
            Nodes.setTone(remark, preview.tone());
            Nodes.setShown(uri, !preview.uri().isEmpty());
            Nodes.setShown(remark, !preview.remark().isEmpty());
        });
        return Nodes.styled(new VBox(uri, remark), "well");
    }

    private static ObservableValue<Boolean> using(ConnectionFormViewModel model, Method... methods) {
        return model.method.map(List.of(methods)::contains);
    }

    private static TextField field(
            FormGrid form,
            String id,
            String caption,
            String hint,
            StringProperty value,
            ObservableValue<Boolean> shown) {
        TextField field = Nodes.named(id, new TextField());
        field.setPromptText(hint);
        field.textProperty().bindBidirectional(value);
        return form.addField(caption, Nodes.shownWhen(shown, field));
    }
}
