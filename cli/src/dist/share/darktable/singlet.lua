-- Singlet for darktable: corrects the selected photos, and imports the results beside them.
-- To install it, add this line to the file luarc in darktable's configuration folder (docs/darktable.md has more):
--   dofile [[/where/you/unpacked/singlet/share/darktable/singlet.lua]]

local dt = require "darktable"

local WINDOWS = dt.configuration.running_os == "windows"
local SLASH = WINDOWS and "\\" or "/"
local ENDING = "_singlet"
local COLOUR_LABELS = { "red", "yellow", "green", "blue", "purple" }

---@param path string
---@return boolean
local function exists(path)
  local file = io.open(path, "rb")
  return file ~= nil and file:close() == true
end

--- The command of the archive that this script lies in; for a copy that lies elsewhere, the one on the PATH.
local SINGLET = (function()
  local home = debug.getinfo(1, "S").source:match("^@(.*[/\\])share[/\\]darktable[/\\][^/\\]*$")
  for _, name in ipairs(WINDOWS and { "singlet.exe", "singlet.cmd" } or { "singlet" }) do
    local path = home and home .. "bin" .. SLASH .. name
    if path and exists(path) then return path end
  end
  return "singlet"
end)()

---@param word string
---@return string
local function quoted(word)
  if WINDOWS then return '"' .. word:gsub("%%", "%%%%") .. '"' end
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

local names_taken = 0

---@return string name that no other call and no other darktable gives
local function fresh_name()
  names_taken = names_taken + 1
  return ("singlet-%x-%d"):format(math.random(1 << 52), names_taken)
end

---@param path string of a file that is then removed
---@return string[]
local function take_lines(path)
  local lines = {}
  if exists(path) then
    for line in io.lines(path) do lines[#lines + 1] = line:gsub("\r$", "") end
    os.remove(path)
  end
  return lines
end

--- Runs Singlet; darktable goes on meanwhile.
---@param words string[]
---@return string[] results a line of JSON each
---@return string[] complaints its warnings and errors
local function singlet(words)
  local stem = dt.configuration.cache_dir .. SLASH .. fresh_name()
  local line = quoted(SINGLET)
  for _, word in ipairs(words) do line = line .. " " .. quoted(word) end
  line = ("%s --json >%s 2>%s"):format(line, quoted(stem .. ".out"), quoted(stem .. ".err"))
  if WINDOWS then
    -- Only from a file does cmd.exe read letters outside the system's code page.
    assert(io.open(stem .. ".cmd", "w")):write("@chcp 65001 >nul\n@", line, "\n"):close()
    line = 'call "' .. stem .. '.cmd"'
  end
  dt.control.execute(line)
  os.remove(stem .. ".cmd")
  return take_lines(stem .. ".out"), take_lines(stem .. ".err")
end

--- The first text under this key in a line of JSON.
---@param json string
---@param key string
---@return string?
local function text_at(json, key)
  local plain = json:gsub("\\(.)", { ["\\"] = "\\u005c", ['"'] = "\\u0022", n = " ", t = " " })
  local text = plain:match('"' .. key .. '":"([^"]*)"')
  return text and (text:gsub("\\u(%x%x%x%x)", function(code) return utf8.char(tonumber(code, 16)) end))
end

--- Like darktable's exports, a second result gets a number and replaces nothing.
---@return string path
local function free_place(image, format)
  local stem = image.path .. SLASH .. image.filename:gsub("%.[^.]*$", "") .. ENDING
  local path, number = stem .. "." .. format, 0
  while exists(path) or exists(path .. ".xmp") do
    number = number + 1
    path = ("%s_%02d.%s"):format(stem, number, format)
  end
  return path
end

local function import(path, original, warnings)
  local result = dt.database.import(path)
  result:group_with(original.group_leader)
  result.rating = original.rating
  for _, colour in ipairs(COLOUR_LABELS) do result[colour] = original[colour] end
  for _, tag in ipairs(original:get_tags()) do
    if not tag.name:find("^darktable|") then result:attach_tag(tag) end
  end
  if #warnings > 0 then result.notes = table.concat(warnings, "\n") end
end

---@param options string[]
---@return boolean imported
---@return string[] complaints
local function correct(image, options)
  local format = image.is_raw and "dng" or "tif"
  -- On the photo's own disk, so that the result only has to be renamed.
  local folder = image.path .. SLASH .. "." .. fresh_name()
  local results, complaints =
    singlet({ "correct", image.path .. SLASH .. image.filename, "--format", format, "--out", folder, table.unpack(options) })
  local result = results[1] or ""
  local made, imported = text_at(result, "output"), false
  if made and result:find('"unchanged":true', 1, true) then
    os.remove(made)
    complaints[#complaints + 1] = image.filename .. ": nothing is imported, since nothing has changed"
  elseif made then
    local place = free_place(image, format)
    imported = os.rename(made, place) == true
    if imported then
      import(place, image, complaints)
    else
      complaints[#complaints + 1] = ("%s cannot be written; the result is %s"):format(place, made)
    end
  elseif #complaints == 0 then
    complaints[1] = image.filename .. ": " .. (text_at(result, "reason") or "Singlet was stopped")
  end
  if WINDOWS then dt.control.execute('rmdir "' .. folder .. '"') else os.remove(folder) end
  return imported, complaints
end

local function remembered(name, kind) return dt.preferences.read("singlet", name, kind) end

local lens = dt.new_widget("combobox") { label = "lens", tooltip = "the profiles in Singlet's library" }
local strength = dt.new_widget("slider") { label = "strength", tooltip = "from smooth to crisp", digits = 1, step = 0.1 }
-- Each is held within the one before, and a table's fields are set in no order.
strength.hard_max = 10
strength.hard_min = 0.1
strength.soft_max = 4
strength.soft_min = 0.1
strength.value = (tonumber(remembered("tenths", "string")) or 10) / 10
local finishes = {}
for _, name in ipairs({ "distortion", "vignetting" }) do
  finishes[#finishes + 1] = dt.new_widget("check_button") {
    label = name, value = remembered(name, "bool"), tooltip = "correct this too, if the profile holds it",
  }
end
local report = dt.new_widget("text_view") { editable = false, visible = false }

---@param lines string[] of which the first is also shown over the photos
local function tell(lines)
  report.text, report.visible = table.concat(lines, "\n\n"), #lines > 0
  if #lines > 0 then dt.print(lines[1]) end
end

local function list_lenses()
  local chosen = lens.value or remembered("lens", "string")
  local profiles, complaints = singlet({ "profile", "list" })
  for number = #lens, 1, -1 do lens[number] = nil end
  for _, profile in ipairs(profiles) do
    if not profile:find('"hidden":true', 1, true) then
      lens[#lens + 1] = text_at(profile, "name")
      if #lens == 1 or lens[#lens] == chosen then lens.selected = #lens end
    end
  end
  if #lens == 0 and #complaints == 0 then complaints[1] = "Singlet has no lens yet; start it, and press “Add a lens”" end
  tell(complaints)
end

--- The controls as options, which are remembered for the next start.
---@return string[]
local function take_options()
  -- Whole numbers are written alike in every language.
  local tenths = math.floor(10 * strength.value + 0.5)
  local options = { "--quiet", "--profile=" .. lens.value, ("--strength=%d.%d"):format(tenths // 10, tenths % 10) }
  dt.preferences.write("singlet", "lens", "string", lens.value)
  dt.preferences.write("singlet", "tenths", "string", tostring(tenths))
  for _, finish in ipairs(finishes) do
    dt.preferences.write("singlet", finish.label, "bool", finish.value)
    if finish.value then options[#options + 1] = "--" .. finish.label end
  end
  return options
end

local function correct_all(images, job)
  local options, lines, done, seen = take_options(), {}, 0, {}
  for number, image in ipairs(images) do
    if not job.valid then break end
    -- darktable's duplicates are one file.
    local file = image.path .. SLASH .. image.filename
    if seen[file] == nil then
      local complaints
      seen[file], complaints = correct(image, options)
      table.move(complaints, 1, #complaints, #lines + 1, lines)
    end
    if seen[file] then done = done + 1 end
    if job.valid then job.percent = number / #images end
  end
  table.insert(lines, 1, ("Singlet corrected %d of %d%s"):format(done, #images, #lines > 0 and "; see its panel" or ""))
  tell(lines)
end

local working = false

local function correct_selected()
  local images = dt.gui.action_images
  if working then return dt.print("Singlet is still at work") end
  if #images == 0 then return dt.print("select the photos to correct") end
  if #lens == 0 then return list_lenses() end
  working = true
  local job = dt.gui.create_job("Singlet: correcting", true, function(cancelled) cancelled.valid = false end)
  local finished, failure = pcall(correct_all, images, job)
  if job.valid then job.valid = false end
  working = false
  if not finished then tell({ "Singlet's script failed: " .. tostring(failure) }) end
end

local panel = dt.new_widget("box") {
  orientation = "vertical",
  lens, strength, finishes[1], finishes[2],
  dt.new_widget("button") { label = "correct selected", clicked_callback = correct_selected },
  dt.new_widget("button") { label = "look for new lenses", clicked_callback = list_lenses },
  report,
}

local installed = false

--- darktable takes a panel only while its view is showing.
local function install(view)
  if installed or view.id ~= "lighttable" then return end
  installed = true
  local place = { [dt.gui.views.lighttable] = { "DT_UI_CONTAINER_PANEL_RIGHT_CENTER", 100 } }
  dt.register_lib("singlet", "Singlet", true, false, place, panel)
end

install(dt.gui.current_view())
dt.register_event("singlet", "view-changed", function(_, _, view) install(view) end)
dt.register_event("singlet", "shortcut", correct_selected, "Singlet: correct selected")
dt.control.dispatch(list_lenses)
