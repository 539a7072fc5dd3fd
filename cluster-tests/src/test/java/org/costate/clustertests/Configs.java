package org.costate.clustertests;

import com.amazonaws.services.elasticmapreduce.model.Configuration;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads the files in {@code cluster-configs}. */
final class Configs {
    static final Path YARN = Project.CONFIGS.resolve("yarn.properties");

    /** Maps JSON onto the fields of the AWS SDK's model classes, and refuses a name that they lack. */
    static final ObjectMapper AWS = new ObjectMapper()
            .setVisibility(PropertyAccessor.ALL, Visibility.NONE)
            .setVisibility(PropertyAccessor.FIELD, Visibility.ANY)
            .setPropertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE);

    private Configs() {}

    static Map<String, String> emrSparkDefaults() throws IOException {
        return List.of(AWS.readValue(
                        Project.CONFIGS.resolve("emr/configurations.json").toFile(), Configuration[].class))
                .stream()
                .filter(configuration -> configuration.getClassification().equals("spark-defaults"))
                .findFirst()
                .orElseThrow()
                .getProperties();
    }

    static JsonNode emrStep() throws IOException {
        return AWS.readTree(Project.CONFIGS.resolve("emr/steps.json").toFile()).get(0);
    }

    /** The one job in the crontab: five fields of schedule, then the command. */
    static Cron cron() throws IOException {
        List<String> lines = Files.readAllLines(Project.CONFIGS.resolve("crontab"));
        List<String> fields = List.of(lines.get(lines.size() - 1).split(" ", 6));
        Map<String, String> variables = lines.stream()
                .filter(line -> line.matches("\\w+=.*"))
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        return new Cron(variables, String.join(" ", fields.subList(0, 5)), fields.get(5));
    }

    record Cron(Map<String, String> variables, String schedule, String command) {}
}
