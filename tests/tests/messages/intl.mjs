// Prints, as JSON, how `Intl` writes and counts numbers in each locale that it has.

const letters = [..."abcdefghijklmnopqrstuvwxyz"];
const longer = (codes) => codes.flatMap((code) => letters.map((letter) => code + letter));
const pairs = longer(letters);
const languages = [...new Set(Intl.NumberFormat.supportedLocalesOf([...pairs, ...longer(pairs)]))];
const regionNames = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
const regions = [...pairs.map((pair) => pair.toUpperCase()), "001", "150", "419"].filter((code) => regionNames.of(code));
const scripts = ["Adlm", "Arab", "Cyrl", "Deva", "Hans", "Hant", "Latn"];

const isSupported = (tag) => new Intl.NumberFormat(tag).resolvedOptions().locale === tag;
const narrowed = (tags, subtags) => tags.flatMap((tag) => subtags.map((subtag) => `${tag}-${subtag}`)).filter(isSupported);
// A former code may come back with a script or region.
const bare = languages.filter((tag) => !tag.includes("-") && isSupported(tag));
const scripted = [...bare, ...narrowed(bare, scripts)];
const locales = [...scripted, ...narrowed(scripted, regions)];

function written(tag, numbers) {
    const format = new Intl.NumberFormat(tag, { maximumFractionDigits: 6 });
    return { tag, samples: numbers.map((number) => [String(number), format.format(number)]) };
}

const counts = [
    ...Array.from({ length: 125 }, (_, count) => String(count)),
    ...["1000", "1001", "100000", "1000000", "2000000"],
    ...["0.0", "0.1", "0.5", "1.0", "1.00", "1.1", "1.5", "1.11", "1.21", "2.0", "2.3", "10.1", "21.0"],
];

function counted(tag) {
    const rules = [0, 1, 2].map((minimumFractionDigits) => new Intl.PluralRules(tag, { minimumFractionDigits }));
    return { tag, samples: counts.map((count) => [count, rules[count.split(".")[1]?.length ?? 0].select(Number(count))]) };
}

const systems = Intl.supportedValuesOf("numberingSystem");
const counting = Intl.PluralRules.supportedLocalesOf([...bare, "pt-PT", "pt-AO", "sr-Latn", "es-MX"]);
process.stdout.write(
    JSON.stringify({
        cldr: process.versions.cldr,
        numbers: locales.map((tag) => written(tag, [0, 7, -0.5, 19.9, 1.25, 1.125, 12.345, 1250, -12345, 123456, 1234.567, -1234567.25, 9876543210])),
        digits: bare.flatMap((tag) => systems.map((system) => written(`${tag}-u-nu-${system}`, [12.345, -12345]))),
        plurals: counting.map(counted),
    }),
);
