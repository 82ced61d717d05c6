// Before version 119, Firefox has no properties for the ARIA attributes.

const ARIA_PROPERTIES = ["ariaBusy", "ariaCurrent", "ariaDisabled", "ariaExpanded", "ariaLabel", "ariaPressed", "ariaValueText"];

export function provideAriaProperties() {
  for (const property of ARIA_PROPERTIES.filter((each) => !(each in Element.prototype))) {
    const attribute = property.toLowerCase().replace("aria", "aria-");
    Object.defineProperty(Element.prototype, property, {
      get() {
        return this.getAttribute(attribute);
      },
      set(value) {
        if (value === null) this.removeAttribute(attribute);
        else this.setAttribute(attribute, value);
      },
    });
  }
}
