// The OpenGL ES calls that the C code makes, on WebGL 2. C knows objects by number.

/**
 * @param {WebGL2RenderingContext} gl
 * @param {import("./memory.js").Memory} memory
 * @returns {WebAssembly.ModuleImports}
 */
export function glImports(gl, memory) {
  /** @type {Map<number, any>} */
  const objects = new Map();
  /** @type {Map<number, number[]>} the numbers of each program's uniforms */
  const uniforms = new Map();
  let last = 0;
  /** @param {unknown} object */
  const add = (object) => {
    objects.set(++last, object);
    return last;
  };
  /** @param {number} id */
  const get = (id) => objects.get(id) || null;
  /** @param {number} id */
  const take = (id) => {
    const object = get(id);
    objects.delete(id);
    return object;
  };
  /** @type {(create: () => unknown) => (count: number, at: number) => void} */
  const generator = (create) => (count, at) => memory.ints(at, count).set(Array.from({ length: count }, () => add(create())));
  /** @type {(remove: (object: any) => void) => (count: number, at: number) => void} */
  const remover = (remove) => (count, at) => memory.ints(at, count).forEach((id) => remove(take(id)));
  // Just the texels: a browser may copy all that it is given, to the process that has the GPU.
  /** @type {(width: number, height: number, format: number, type: number, at: number) => ArrayBufferView} */
  const pixels = (width, height, format, type, at) => {
    const channels = { [gl.RED]: 1, [gl.RG]: 2 }[format] || 4;
    const Numbers = type === gl.UNSIGNED_BYTE ? Uint8Array : Uint16Array;
    return new Numbers(memory.buffer(), at, width * height * channels);
  };

  // On Metal and Direct3D, OpenGL's rule of taking flat values from a triangle's last vertex is slow.
  // Ours are the same at all three.
  const provoking = gl.getExtension("WEBGL_provoking_vertex");
  if (provoking) provoking.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);

  /** @type {Record<string, (...numbers: number[]) => unknown>} */
  const calls = {
    glGenTextures: generator(() => gl.createTexture()),
    glGenFramebuffers: generator(() => gl.createFramebuffer()),
    glGenRenderbuffers: generator(() => gl.createRenderbuffer()),
    glGenVertexArrays: generator(() => gl.createVertexArray()),
    glDeleteTextures: remover((object) => gl.deleteTexture(object)),
    glDeleteFramebuffers: remover((object) => gl.deleteFramebuffer(object)),
    glDeleteRenderbuffers: remover((object) => gl.deleteRenderbuffer(object)),
    glBindTexture: (target, id) => gl.bindTexture(target, get(id)),
    glBindFramebuffer: (target, id) => gl.bindFramebuffer(target, get(id)),
    glBindRenderbuffer: (target, id) => gl.bindRenderbuffer(target, get(id)),
    glBindVertexArray: (id) => gl.bindVertexArray(get(id)),
    glFramebufferTexture2D: (target, slot, kind, id, level) => gl.framebufferTexture2D(target, slot, kind, get(id), level),
    glFramebufferRenderbuffer: (target, slot, kind, id) => gl.framebufferRenderbuffer(target, slot, kind, get(id)),
    glInvalidateFramebuffer: (target, count, at) => gl.invalidateFramebuffer(target, [...memory.ints(at, count)]),
    glTexImage2D: (target, level, internal, width, height, border, format, type, at) =>
      gl.texImage2D(target, level, internal, width, height, border, format, type,
        at ? pixels(width, height, format, type, at) : null),
    glTexSubImage2D: (target, level, x, y, width, height, format, type, at) =>
      gl.texSubImage2D(target, level, x, y, width, height, format, type, pixels(width, height, format, type, at)),
    glReadPixels: (x, y, width, height, format, type, at) =>
      gl.readPixels(x, y, width, height, format, type, pixels(width, height, format, type, at)),
    glClearBufferfv: (buffer, index, at) => gl.clearBufferfv(buffer, index, memory.floats(at, 4)),
    glClearBufferuiv: (buffer, index, at) => gl.clearBufferuiv(buffer, index, new Uint32Array(memory.buffer(), at, 4)),

    glCreateShader: (stage) => add(gl.createShader(stage)),
    glShaderSource: (id, _, at) => gl.shaderSource(get(id), memory.text(memory.ints(at, 1)[0])),
    glCompileShader: (id) => gl.compileShader(get(id)),
    glGetShaderiv: (id, name, at) => memory.ints(at, 1).set([Number(gl.getShaderParameter(get(id), name))]),
    glGetShaderInfoLog: (id, size, _, at) => memory.setText(at, size, gl.getShaderInfoLog(get(id)) || ""),
    glDeleteShader: (id) => gl.deleteShader(take(id)),
    glCreateProgram: () => add(gl.createProgram()),
    glAttachShader: (program, shader) => gl.attachShader(get(program), get(shader)),
    glLinkProgram: (id) => gl.linkProgram(get(id)),
    glGetProgramiv: (id, name, at) => memory.ints(at, 1).set([Number(gl.getProgramParameter(get(id), name))]),
    glGetProgramInfoLog: (id, size, _, at) => memory.setText(at, size, gl.getProgramInfoLog(get(id)) || ""),
    glUseProgram: (id) => gl.useProgram(get(id)),
    glDeleteProgram: (id) => {
      (uniforms.get(id) || []).forEach(take);
      uniforms.delete(id);
      gl.deleteProgram(take(id));
    },

    glGetUniformLocation: (program, at) => {
      const location = gl.getUniformLocation(get(program), memory.text(at));
      if (!location) return -1;
      const id = add(location);
      uniforms.set(program, [...(uniforms.get(program) || []), id]);
      return id;
    },
    glUniform1i: (id, x) => gl.uniform1i(get(id), x),
    glUniform1f: (id, x) => gl.uniform1f(get(id), x),
    glUniform2f: (id, x, y) => gl.uniform2f(get(id), x, y),
    glUniform3f: (id, x, y, z) => gl.uniform3f(get(id), x, y, z),
    glUniform4fv: (id, count, at) => gl.uniform4fv(get(id), memory.floats(at, 4 * count)),

    glGetIntegerv: (name, at) => memory.ints(at, 1).set([gl.getParameter(name)]),
    glGetString: (name) => {
      const unmasked = name === gl.RENDERER && gl.getExtension("WEBGL_debug_renderer_info");
      return memory.put(`${gl.getParameter(unmasked ? unmasked.UNMASKED_RENDERER_WEBGL : name)}\0`);
    },
  };
  // The rest take plain numbers, and differ only in name.
  return new Proxy(calls, {
    get: (known, /** @type {string} */ name) =>
      known[name] || Reflect.get(gl, name[2].toLowerCase() + name.slice(3)).bind(gl),
  });
}
