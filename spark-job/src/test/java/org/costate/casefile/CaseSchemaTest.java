package org.costate.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.files.Location;
import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

class CaseSchemaTest {
    private static final String WHOLE = CaseTexts.POISSON + """
            [prior]
            f = { matern = { length = 1, sd = 1 } }
            [discrepancy]
            parameter = "alpha"
            [random]
            k = { uniform = [1, 2] }
            [given]
            w = { run = "r", field = "u" }
            [[constraints]]
            name = "c"
            value = "f*dx"
            [[observations]]
            field = "u"
            file = "s.csv"
            [time]
            end = 1
            steps = 1
            scheme = "central"
            """;

    /** An independent validator and the reader agree on each key, with values of every kind and without it. */
    @Test
    void theSchemaAcceptsJustWhatTheReaderDoes(@TempDir Path directory) throws IOException {
        JsonSchema schema =
                JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(CaseSchema.json());
        ObjectMapper json = new ObjectMapper();
        List<Boolean> verdicts = new ArrayList<>();
        for (String key : keys("", CaseFormat.CASE)) {
            for (String value : List.of("", "0", "0.5", "1", "'P1'", "true", "[1]", "[]", "{ q = 1 }")) {
                TomlParseResult toml = Toml.parse(WHOLE);
                Overrides.apply(key + "=" + value, toml);
                Location file = CaseTexts.local(CaseTexts.write(directory.resolve("case.toml"), toml.toToml()));

                Throwable refusal = catchThrowable(() -> CaseDocument.read(file, List.of()));
                boolean valid = schema.validate(json.readTree(toml.toJson())).isEmpty();
                assertThat(refusal instanceof InputException)
                        .as("%s=%s: %s", key, value, refusal)
                        .isEqualTo(!valid);
                verdicts.add(valid);
            }
        }
        assertThat(verdicts).contains(true, false);
    }

    @Test
    void theManualNamesEveryKeyOutsideTheSolverTable() throws IOException {
        String manual = Files.readString(Path.of("../docs/case-file.md"));
        assertThat(keys("", CaseFormat.CASE))
                .filteredOn(key -> !key.startsWith("solver."))
                .map(key -> key.substring(key.lastIndexOf('.') + 1))
                .allMatch(name -> manual.contains("`" + name + "`") || manual.contains("[" + name + "]"));
    }

    private static List<String> keys(String prefix, FormatRule rule) {
        List<String> keys = new ArrayList<>();
        if (rule instanceof FormatRule.Table table) {
            for (FormatRule.Key key : table.keys()) {
                String path = prefix.isEmpty() ? key.name() : prefix + "." + key.name();
                keys.add(path);
                keys.addAll(keys(path, key.rule()));
            }
        } else if (rule instanceof FormatRule.Items items) {
            keys.addAll(keys(prefix + "[0]", items.item()));
        } else if (rule instanceof FormatRule.Named named && named.entry() instanceof FormatRule.Table) {
            keys.addAll(keys(
                    prefix + "."
                            + Toml.parse(WHOLE)
                                    .getTable(prefix)
                                    .keySet()
                                    .iterator()
                                    .next(),
                    named.entry()));
        }
        return keys;
    }
}
