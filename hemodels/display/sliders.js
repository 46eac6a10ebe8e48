(() => {
  const box = document.currentScript.parentNode;
  const { frames, labels } = JSON.parse(box.querySelector("script[type='application/json']").text);
  const update = () => {
    let frame = 0;
    box.querySelectorAll("input").forEach((slider, index) => {
      const label = labels[index][slider.valueAsNumber];
      frame = frame * labels[index].length + slider.valueAsNumber;
      slider.setAttribute("aria-valuetext", label);
      slider.nextElementSibling.textContent = label;
    });
    box.querySelector("img").src = frames[frame];
  };
  box.addEventListener("input", update);
  update();
})();
