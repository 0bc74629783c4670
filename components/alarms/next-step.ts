/** The verbs with which Ledvogter's instructions say what to do. */
const IMPERATIVE =
  /^(Find|Log|Meld|Se|Spørg|Stands|Tal|Tilkald|Underret|Ask|Call|Check|Report|See|Sign|Stop|Talk|Tell) /;
const ADDRESSEE = /^(Til trafikoperatøren|For the operator): /;

/** An instruction's first thing to do, and its other sentences. A railway's `own` is kept in one piece. */
export function stepFirst(text: string, own?: string): { step: string; rest: string } {
  const addressee = ADDRESSEE.exec(text)?.[0] ?? '';
  const body = text.slice(addressee.length);
  if (own) return { step: addressee + own, rest: body.slice(own.length).trim() };
  const sentences = body.split(/(?<=\.) (?=[\p{Lu}\d])/u);
  const step = sentences.find((sentence) => IMPERATIVE.test(sentence)) ?? sentences[0];
  return { step: addressee + step, rest: sentences.filter((other) => other !== step).join(' ') };
}
