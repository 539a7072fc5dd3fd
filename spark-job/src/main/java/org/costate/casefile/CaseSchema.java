package org.costate.casefile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.costate.casefile.FormatRule.Count;
import org.costate.casefile.FormatRule.Items;
import org.costate.casefile.FormatRule.Named;
import org.costate.casefile.FormatRule.Plain;
import org.costate.casefile.FormatRule.Real;
import org.costate.casefile.FormatRule.Table;
import org.costate.casefile.FormatRule.Word;

/** The case file's format as a JSON Schema, which editors use to complete and to check keys. */
public final class CaseSchema {
    private CaseSchema() {}

    public static String json() {
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        schema.put("$schema", "http://json-schema.org/draft-07/schema#").put("title", "A Costate case file");
        describe(CaseFormat.CASE, schema);
        return schema.toPrettyString() + "\n";
    }

    private static void describe(FormatRule rule, ObjectNode schema) {
        if (rule instanceof Plain plain) {
            describe(plain, schema);
        } else if (rule instanceof Word word) {
            word.words().forEach(schema.putArray("enum")::add);
        } else if (rule instanceof FormatRule.WordOrCount either) {
            ArrayNode choices = schema.putArray("anyOf");
            describe(either.word(), choices.addObject());
            describe(either.count(), choices.addObject());
        } else if (rule instanceof Count count) {
            schema.put("type", "integer").put("minimum", count.least()).put("maximum", count.most());
        } else if (rule instanceof Real real) {
            schema.put("type", "number");
            limit(schema, "exclusiveMinimum", real.above());
            limit(schema, "exclusiveMaximum", real.below());
        } else if (rule instanceof Items items) {
            schema.put("type", "array").put("minItems", items.least()).put("maxItems", items.most());
            describe(items.item(), schema.putObject("items"));
        } else if (rule instanceof Named named) {
            describe(named.entry(), schema.put("type", "object").putObject("additionalProperties"));
        } else if (rule instanceof Table table) {
            describe(table, schema);
        }
    }

    private static void describe(Plain plain, ObjectNode schema) {
        switch (plain) {
            case TEXT -> schema.put("type", "string");
            case FLAG -> schema.put("type", "boolean");
            case EXPRESSION -> schema.putArray("type").add("string").add("number");
            case VALUES -> oneOrList(schema, "string", "number");
            case NAMES -> oneOrList(schema, "string");
            case GROUPS -> oneOrList(schema, "string", "integer");
        }
    }

    private static void oneOrList(ObjectNode schema, String... types) {
        ArrayNode alone = schema.putArray("type");
        ArrayNode items = schema.put("minItems", 1).putObject("items").putArray("type");
        for (String type : types) {
            alone.add(type);
            items.add(type);
        }
        alone.add("array");
    }

    private static void describe(Table table, ObjectNode schema) {
        schema.put("type", "object").put("additionalProperties", false);
        ArrayNode required = schema.putArray("required");
        ObjectNode properties = schema.putObject("properties");
        for (FormatRule.Key key : table.keys()) {
            describe(key.rule(), properties.putObject(key.name()).put("description", key.meaning()));
            if (key.required()) {
                required.add(key.name());
            }
        }
    }

    private static void limit(ObjectNode schema, String keyword, double limit) {
        if (Double.isFinite(limit)) {
            schema.put(keyword, limit);
        }
    }
}
