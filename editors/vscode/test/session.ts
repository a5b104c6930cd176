// One workbench for a file of tests, since it takes seconds to start.

import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { Student } from "./student.ts";
import { type Options, startWorkbench, type Workbench } from "./workbench.ts";

type Scenario = (student: Student, workbench: Workbench) => Promise<void> | void;

/** Returns a `test` whose failures leave a screenshot beside the `.vsix`. */
export function session(options: Options): (name: string, scenario: Scenario) => void {
  let starting: Promise<Workbench> | undefined;
  after(async () => (await starting)?.stop());
  return (name, scenario) => {
    test(name, async () => {
      const workbench = await (starting ??= startWorkbench(options));
      try {
        await scenario(new Student(workbench.page), workbench);
      } catch (error) {
        const file = `failed-${name.replaceAll(/\W+/g, "-")}.png`;
        await workbench.page.screenshot({
          path: join(dirname(process.env.NANOCAML_VSIX ?? ""), file),
        });
        throw error;
      } finally {
        await workbench.page.keyboard.press("Escape");
      }
    });
  };
}
