package org.virtloom.tests.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.Terminal;

/** Runs the command line inside the test, with a home of its own. */
public final class Cli {
    private Cli() {}

    public static Commands.Result run(Path home, String... arguments) {
        return run(home, false, arguments);
    }

    static Commands.Result run(Path home, boolean onTerminal, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = RootCommand.execute(
                Drivers.environment(home, Map.of()),
                new Terminal(new PrintWriter(out, true), new PrintWriter(err, true), onTerminal),
                arguments);
        return new Commands.Result(status, out.toString(), err.toString());
    }

    /** Each object of the JSON array that a command has printed, by its name. */
    static Map<String, JsonObject> byName(Commands.Result result) {
        Map<String, JsonObject> objects = new LinkedHashMap<>();
        JsonParser.parseString(result.out())
                .getAsJsonArray()
                .forEach(each -> objects.put(each.getAsJsonObject().get("name").getAsString(), each.getAsJsonObject()));
        return objects;
    }
}
