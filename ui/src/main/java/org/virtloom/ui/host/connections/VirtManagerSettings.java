package org.virtloom.ui.host.connections;

import java.util.List;
import org.virtloom.model.conf.VariantText;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.platform.DesktopPrograms;
import org.virtloom.ui.settings.SavedConnection;

/** The connections that virt-manager has saved for this user. They are only read, and reading them blocks. */
public record VirtManagerSettings(Environment environment) {

    private static final String SCHEMA = "org.virt-manager.virt-manager";
    private static final String PATH = "/org/virt-manager/virt-manager/";

    public List<SavedConnection> connections() {
        List<String> uris = read(SCHEMA + ".connections", PATH + "connections/", "uris");
        List<String> automatic =
                uris.isEmpty() ? List.of() : read(SCHEMA + ".connections", PATH + "connections/", "autoconnect");
        return uris.stream()
                .map(uri -> new SavedConnection(uri, name(uri), automatic.contains(uri), false))
                .toList();
    }

    private String name(String uri) {
        String path = PATH + "conns/" + uri.replace("/", "") + "/";
        return String.join("", read(SCHEMA + ".connection:" + path, path, "pretty-name"))
                .strip();
    }

    // Uninstalling virt-manager removes its schema, but leaves the values in dconf.
    private List<String> read(String schema, String path, String key) {
        DesktopPrograms programs = new DesktopPrograms(environment);
        return programs.output("gsettings", "get", schema, key)
                .or(() -> programs.output("dconf", "read", path + key))
                .map(VariantText::strings)
                .orElse(List.of());
    }
}
