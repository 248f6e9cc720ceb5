import { Option } from "commander";
import * as z from "zod";
import { splitPolicyList } from "../loader/policy-spec.js";
import { SETTING_NAMES, SETTINGS, type SettingName } from "../run/settings.js";

function flagOf(name: SettingName): Option {
  const { flag, help, schema } = SETTINGS[name];
  const option = new Option(flag, help);
  return schema instanceof z.ZodEnum ? option.choices(schema.options.map(String)) : option;
}

const ofSettings = Object.fromEntries(SETTING_NAMES.map((name) => [name, () => flagOf(name)]));

export const addPolicies = (list: string, earlier: string[] = []): string[] => [...earlier, ...splitPolicyList(list)];

/** Flags that several commands take: `command.addOption(flags.llc())`. Values stay text. */
export const flags = {
  ...(ofSettings as Record<SettingName, () => Option>),
  policy: (): Option =>
    new Option("-p, --policy <list>", "names or files, with parameters: lru,pdp:bits=3,./mine.ts").argParser(
      addPolicies,
    ),
  json: (): Option => new Option("--json", "print JSON"),
};
