// Numbers as a person types them: 290.5, 290,5, 125,000,000, 1.250.000,5, $8.5M or 2e6.

const POWERS = { k: 3, thousand: 3, m: 6, million: 6, b: 9, bn: 9, billion: 9 };
// The first form that fits is taken, so 1,250 and 1.250 mean what they do on the page.
const NUMBER_FORMS = [
  { form: /^\d*\.?\d*$/, point: "." },
  { form: /^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/, point: "." },
  { form: /^\d*,\d*$/, point: "," },
  { form: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/, point: "," },
];

// Null if the text is no number.
function parseNumber(text) {
  const plain = text
    .toLowerCase()
    .replace(/[\s'’_$€£]/g, "")
    .replace("−", "-");
  const [, sign, figures, exponent, word] =
    /^([+-]?)([\d.,]+)(?:e([+-]?\d+)|([a-z]+))?$/.exec(plain) ?? [];
  const point = NUMBER_FORMS.find(({ form }) => form.test(figures))?.point;
  if (!point) return null;
  const digits = figures.split(point).map((part) => part.replace(/\D/g, ""));
  const value = Number(`${sign}${digits.join(".")}e${word ? POWERS[word] : (exponent ?? 0)}`);
  return Number.isFinite(value) ? value : null;
}

// A box for a limit. `onLimit` gets null while it is empty or holds no number.
class LimitBox {
  constructor(input, onLimit) {
    this.input = input;
    input.oninput = () => {
      this.mark();
      onLimit(this.limit);
    };
  }

  get limit() {
    return parseNumber(this.input.value);
  }

  get isWrong() {
    return this.limit === null && this.input.value.trim() !== "";
  }

  // What the reader typed is left alone while it means this limit.
  show(limit) {
    if (limit === this.limit) return;
    this.input.value = limit === null ? "" : readable(limit, 15);
    this.mark();
  }

  mark() {
    this.input.setAttribute("aria-invalid", this.isWrong);
    this.input.style.setProperty("--characters", this.input.value.length);
  }
}

const WRONG_NUMBER = {
  verdict: "Not a number.",
  text: "Type a limit such as 290.5, 125,000,000 or 8.5M.",
};
