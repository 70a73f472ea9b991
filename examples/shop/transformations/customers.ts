import { materializedView, read, sqlFunction, z } from "millrace";

const Customer = z.object({ id: z.int(), name: z.string(), address: z.object({ country: z.string().length(2) }) });

export const customers = materializedView(() =>
  read
    .files("data/customers", { format: "json", schema: Customer })
    .select((customer) => ({ id: customer.id, name: customer.name, country: customer.address.field("country") })),
);

/** The flag emoji of a two-letter country code. */
export const flag = sqlFunction({ parameters: [z.string()], returns: z.string() }, (country) =>
  String.fromCodePoint(...[...country].map((letter) => 0x1f1a5 + letter.charCodeAt(0))),
);

/** `revenue` is SQL, so its row type is stated here. */
export const vips = materializedView(() =>
  read<{ name: string; vip: boolean }>("revenue")
    .filter((customer) => customer.vip)
    .select("name"),
);
